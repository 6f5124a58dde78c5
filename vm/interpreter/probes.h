// Steps that watch a run. The loader adds them only when asked to, so they cost other runs nothing.
#pragma once

#include "vm/debug_hook.h"
#include "vm/interpreter/dispatch.h"
#include "vm/profiler.h"

namespace cvm::op {

/// Adds one to the count at `pointer`, which is that of a line or of a branch.
struct CountStatement : Is<StepKind::CountStatement, Fields{.last = Pointer}> {
  CVM_INLINE static Flow fast(Cursor& x) {
    ++*static_cast<uint64_t*>(x.pc->pointer);
    return Flow::Next;
  }
};

/// Opens a block of `a` instructions, and counts in `word` how often it runs.
struct CountInstructions : Is<StepKind::CountInstructions, Fields{.a = Literal, .last = Literal}> {
  CVM_INLINE static Flow fast(Cursor& x) {
    x.vm.instructionsExecuted += x.pc->a;
    ++x.pc->word;
    return Flow::Next;
  }
};

/// Opens a function.
struct ProfileEntry : Is<StepKind::ProfileEntry, Fields{}> {
  static Flow general(Cursor& x) {
    x.vm.profiler->enterFrame(x.fp);
    return Flow::Next;
  }
};

/// Opens a stretch of `a` instructions of one line. `pointer` is the profiler's Location.
struct ProfileStretch : Is<StepKind::ProfileStretch, Fields{.a = Literal, .last = Pointer}> {
  static Flow general(Cursor& x) {
    x.vm.profiler->reach(x.fp, *static_cast<Profiler::Location*>(x.pc->pointer), x.pc->a);
    return Flow::Next;
  }
};

/// `pointer` is the PausePoint.
struct Pause : Is<StepKind::Pause, Fields{.last = Pointer}> {
  static Flow general(Cursor& x) {
    if (!x.vm.debugger->isInspecting()) x.vm.debugger->reach(*static_cast<PausePoint*>(x.pc->pointer));
    return Flow::Next;
  }
};

}  // namespace cvm::op
