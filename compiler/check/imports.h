// Brings what other programs declare into scope.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// Returns false if a program could not be had, so that its names are missing.
bool declareImports(Unit& unit);

}  // namespace cvm::checking
