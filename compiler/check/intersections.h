// Intersection types: which interfaces may stand together, and how many.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// Gives `Invalid` after reporting what is wrong.
const Type* resolveIntersection(Unit& unit, const IntersectionTypeNode& node);

/// Stops if a type has more interfaces than it may.
void checkInterfaceCount(Unit& unit, size_t count, SourceRange range);

}  // namespace cvm::checking
