// Uses of built-ins.
#pragma once

#include "compiler/lower/context.h"

namespace cvm::lowering {

Register builtinCall(Context& cx, const Builtin& builtin, const Callee& callee, const Place& receiver,
                     Registers arguments);
Register builtinField(Context& cx, const MemberExpr& expr, Register receiver);

}  // namespace cvm::lowering
