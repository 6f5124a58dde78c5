// The few subtypes that cvm has and Flow has not. Converting to them does no harm, so it only warns.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// `actual` is a subtype of `expected`.
void warnUnlessFlowConverts(Unit& unit, SourceRange range, const Type* actual, const Type* expected);

}  // namespace cvm::checking
