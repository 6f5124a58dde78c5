// Assignment, swap and the second transfer.
#pragma once

#include "compiler/lower/context.h"

namespace cvm::lowering {

void lowerAssignment(Context& cx, const AssignStmt& stmt);
void lowerSwap(Context& cx, const SwapStmt& stmt);

/// The old value leaves before the new one is evaluated, and its place is empty in between.
Register secondTransfer(Context& cx, const VariableDecl& declaration, const Type* type);

}  // namespace cvm::lowering
