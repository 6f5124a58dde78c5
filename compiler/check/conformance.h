// Whether a type keeps the promises of its interfaces.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// For a concrete composite. Also settles which body and which inherited conditions each function runs.
void checkConformances(Unit& unit, CompositeInfo& composite);

/// For an interface: its members must agree with those that it inherits, and these with one another.
void checkInheritance(Unit& unit, const CompositeInfo& interface);

}  // namespace cvm::checking
