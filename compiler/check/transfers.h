// The statements that put a value somewhere: declarations of variables, assignments and swaps.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// Checks the value and makes the symbol, which is not yet in scope. `use` is `Value` or `Binding`.
void checkVariable(Unit& unit, VariableDecl& declaration, Use use);
void checkAssignment(Unit& unit, AssignStmt& statement);
void checkSwap(Unit& unit, SwapStmt& statement);

}  // namespace cvm::checking
