// Pragmas have no meaning to the compiler, but must be of a form that tools can read without running them.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// For a pragma at the top level. One inside a composite can be anything, as `#removedType(Name)` needs.
void checkPragma(Unit& unit, const PragmaDecl& pragma);

}  // namespace cvm::checking
