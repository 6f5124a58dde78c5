// Flow's rules for what an update may change in a contract. Their one aim is that stored values keep their
// meaning: no field is added or changes its type, no type or conformance goes away, and no enum case moves.
#pragma once

#include <vector>

#include "compiler/diagnostics/diagnostic.h"
#include "compiler/syntax/ast.h"

namespace cvm {

/// What forbids replacing `before` with `after`, which declares one contract and whose text is `source`.
std::vector<Diagnostic> checkUpdate(const ProgramNode& before, const ProgramNode& after,
                                    const Source& source);

}  // namespace cvm
