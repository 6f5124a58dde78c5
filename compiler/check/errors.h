// The diagnostics of the type checker.
#pragma once

#include "compiler/diagnostics/diagnostics.h"

namespace cvm {
#include "compiler/check/errors.def"
}  // namespace cvm
