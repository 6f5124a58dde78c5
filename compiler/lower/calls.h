// Calls.
#pragma once

#include "compiler/lower/context.h"

namespace cvm::lowering {

Place callOf(Context& cx, const CallExpr& expr, std::optional<Label> onNil);
Registers argumentsOf(Context& cx, const CallExpr& expr, const Builtin* builtin);
Register invoke(Context& cx, const Callee& callee, const Place& receiver, Registers arguments);
Register callValue(Context& cx, Register function, Registers arguments);
Register construct(Context& cx, const CompositeInfo& composite, Registers arguments);
void initialize(Context& cx, const CompositeInfo& composite, Register object, Registers arguments);

}  // namespace cvm::lowering
