// Calls: their arguments, labels and type arguments.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// Finishes a call whose callee has type `callee`.
const Type* checkCall(Unit& unit, CallExpr& call, const Type* callee, Use use);

/// Whether the expression has the form `before(...)`, which in a post-condition is not an ordinary call.
bool isCallOfBefore(const Expr& expr);
const Type* checkBefore(Unit& unit, CallExpr& call);

/// Remembers that `expr` names a built-in of this type, for calls that reach the built-in through a value.
void noteOrigin(Unit& unit, const Expr& expr, const Type* type);

}  // namespace cvm::checking
