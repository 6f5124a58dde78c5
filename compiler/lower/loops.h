// Loops, and the built-ins that are loops.
#pragma once

#include "compiler/lower/context.h"

namespace cvm::lowering {

void loopBody(Context& cx, const BlockNode& body, Label onBreak);
void whileLoop(Context& cx, const WhileStmt& stmt);
void forLoop(Context& cx, const ForStmt& stmt);

/// Unlike a loop, `map` lets its function write to the array. It goes by the length that it saw at the start.
Register mapElements(Context& cx, const Callee& callee, const Place& receiver, Register function);
Register filterElements(Context& cx, const Callee& callee, const Place& receiver, Register function);
Register forEachKey(Context& cx, Register dictionary, Register function);

}  // namespace cvm::lowering
