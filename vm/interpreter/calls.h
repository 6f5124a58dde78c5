// Calls and returns. They slide the window of registers, and never recurse on the native stack.
//
// In a call, `b` is where the callee's frame starts; the arguments are there already, and the callee takes
// over their counts. `c` is the depth that the call uses up: more than one if it stands in inlined code.
#pragma once

#include "vm/interpreter/dispatch.h"

namespace cvm {

[[noreturn, gnu::cold]] void raiseTooDeep(const MachineState& vm);

namespace op {

CVM_INLINE Flow enter(Cursor& x, Step* entry) {
  Word* frame = x.fp + x.pc->b;
  const int64_t depthLeft = static_cast<int64_t>(x.fp[kDepthLeft]) - x.pc->c;
  if (depthLeft < 0 || frame >= x.vm.stack.limit()) return Flow::General;
  frame[kCallStep] = reinterpret_cast<Word>(x.pc);
  frame[kCallerFrame] = reinterpret_cast<Word>(x.fp);
  frame[kDepthLeft] = static_cast<Word>(depthLeft);
  x.fp = frame;
  return x.jump<true>(entry);
}

struct Call {
  CVM_INLINE static Flow fast(Cursor& x) { return enter(x, x.pc->target); }
  [[noreturn]] static Flow general(Cursor& x) { raiseTooDeep(x.vm); }
};

/// `pointer` is a cache of the methods whose signatures need no adapting.
struct CallMethod {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word receiver = x.fp[x.pc->b];
    if (!isObjectOf(receiver, ObjectKind::Composite)) return Flow::General;
    Routine* const* method =
        static_cast<const InlineCache<Routine*>*>(x.pc->pointer)->find(toObject(receiver)->type);
    return method != nullptr ? enter(x, (*method)->entry) : Flow::General;
  }
  static Flow general(Cursor& x);
};

/// Calls the closure in the accumulator, which has just been put after the arguments. `type` is the last
/// function type that needed no adapting.
struct CallValue {
  CVM_INLINE static Flow fast(Cursor& x) {
    const auto* closure = toObject<Closure>(x.accumulator);
    return closure->type == x.pc->type ? enter(x, static_cast<Routine*>(closure->routine)->entry)
                                       : Flow::General;
  }
  static Flow general(Cursor& x);
};

/// `pointer` is the NativeSite.
Flow callBuiltin(Cursor& x);

template <From kFrom, Counting kCounting>
struct Return {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word result = counted<kCounting>(x.operand<kFrom>(x.pc->b));
    x.pc = reinterpret_cast<Step*>(x.fp[kCallStep]);
    x.fp = reinterpret_cast<Word*>(x.fp[kCallerFrame]);
    x.give(result);
    return x.jump<false>(x.pc + 1);
  }
};

/// `pointer` is the routine. The first `c` inputs are not raw, and each of the others is.
Flow newClosure(Cursor& x);

/// Capture `c` of the closure in `b`.
template <Counting kCounting>
struct GetCapture {
  CVM_INLINE static Flow fast(Cursor& x) {
    return x.give(counted<kCounting>(trailing<Word>(toObject<Closure>(x.b()))[x.pc->c]));
  }
};

}  // namespace op
}  // namespace cvm
