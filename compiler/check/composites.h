// Composites and interfaces: the second pass declares their members, and the third checks their bodies.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// Declares the members of a composite and of those nested in it, and makes its name a value.
void declareMembers(Unit& unit, CompositeDecl& declaration);

/// Adds a field to `info`, which is the current composite.
void declareField(Unit& unit, CompositeInfo& info, const FieldDecl& declaration);

void checkComposite(Unit& unit, CompositeDecl& declaration);

}  // namespace cvm::checking
