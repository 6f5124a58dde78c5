// Branch coverage of a test that goes on or jumps.
#pragma once

#include "compiler/lower/context.h"

namespace cvm::lowering {

/// Calls `test`, which lowers code that either goes on or jumps to the label that it is given, and makes that
/// jump lead to `target`. If branches are counted, going on is arm `goingOn` of `decision`, and the jump is
/// the other of its two. Each is counted on its own edge, so that a test which aborts counts as neither.
template <class Test>
void countedTest(Context& cx, uint32_t decision, Label target, Test test, uint32_t goingOn = 0) {
  if (!cx.program.countsBranches()) return test(target);
  const Label jumped = cx.code.newLabel();
  const Label wentOn = cx.code.newLabel();
  test(jumped);
  cx.code.emit(Opcode::Jump, wentOn);
  cx.code.bind(jumped);
  cx.code.countBranch(decision, 1 - goingOn);
  cx.code.emit(Opcode::Jump, target);
  cx.code.bind(wentOn);
  cx.code.countBranch(decision, goingOn);
}

}  // namespace cvm::lowering
