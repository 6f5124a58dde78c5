// Calls: their arguments, labels and type arguments.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// Finishes a call whose callee has type `callee`.
const Type* checkCall(Unit& unit, CallExpr& call, const Type* callee, Use use);

/// Whether the expression has the form `before(...)`, which in a post-condition is not an ordinary call.
bool isCallOfBefore(const Expr& expr);
const Type* checkBefore(Unit& unit, CallExpr& call);

/// How calls of a variable that holds this checked value are shaped: as the value's, without labels.
const CallShape* shapeOfValue(Unit& unit, const Expr& value);

}  // namespace cvm::checking
