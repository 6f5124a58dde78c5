// Calls and returns. They slide the window of registers, and never recurse on the native stack.
//
// In a call, `b` is where the callee's frame starts; the arguments are there already, and the callee takes
// over the counts of those that are not lent. `c` is the depth that the call uses up: more than one if it
// stands in inlined code.
#pragma once

#include "vm/interpreter/dispatch.h"

namespace cvm {

[[noreturn, gnu::cold]] void raiseTooDeep(const MachineState& vm);

/// Gives a result in any form, which nothing has yet shown to suit its register.
Flow giveChecked(Cursor& x, const Value& result);

/// Whether a call can enter `callee` with its arguments as they are. The first `skipped` are known to be
/// right.
bool needsNoAdapting(const Site& site, const Type* callee, size_t skipped);
/// Calls a function whose parameters are wider, or whose result is narrower, than the caller knows.
Flow callAdapted(Cursor& x, Routine& callee, Word closure);

namespace op {

CVM_INLINE void writeHeader(Word* frame, const Step* call, const Word* caller, int64_t depthLeft) {
  frame[kCallStep] = reinterpret_cast<Word>(call);
  frame[kCallerFrame] = reinterpret_cast<Word>(caller);
  frame[kDepthLeft] = static_cast<Word>(depthLeft);
}

CVM_INLINE Flow enter(Cursor& x, Step* entry) {
  Word* frame = x.fp + x.pc->b;
  const int64_t depthLeft = static_cast<int64_t>(x.fp[kDepthLeft]) - x.pc->c;
  if (depthLeft < 0 || frame >= x.vm.stack.limit()) return Flow::General;
  writeHeader(frame, x.pc, x.fp, depthLeft);
  x.fp = frame;
  return x.jump<true>(entry);
}

constexpr Fields kCalling{Result, Literal, Literal, SiteIndex, Pointer};

/// `target` is the first step of the callee.
struct Call : Is<StepKind::Call, kCalling> {
  CVM_INLINE static Flow fast(Cursor& x) { return enter(x, x.pc->target); }
  [[noreturn]] static Flow general(Cursor& x) { raiseTooDeep(x.vm); }
};

/// `pointer` is a cache of the methods whose signatures need no adapting.
struct CallMethod : Is<StepKind::CallMethod, kCalling> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word receiver = x.fp[x.pc->b];
    if (!isObjectOf(receiver, ObjectKind::Composite)) return Flow::General;
    Routine* const* method = x.cache<Routine*>().find(toObject(receiver)->type);
    return method != nullptr ? enter(x, (*method)->entry) : Flow::General;
  }
  static Flow general(Cursor& x);
};

/// Calls the closure in the accumulator, which has just been put after the arguments. `type` is the last
/// function type that needed no adapting.
struct CallValue : Is<StepKind::CallValue, kCalling> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const auto* closure = toObject<Closure>(x.accumulator);
    return closure->type == x.pc->type ? enter(x, static_cast<Routine*>(closure->routine)->entry)
                                       : Flow::General;
  }
  static Flow general(Cursor& x);
};

/// `pointer` is the NativeSite.
struct CallBuiltin : Is<StepKind::CallBuiltin, Fields{Result, Unused, Unused, SiteIndex, Pointer}> {
  static Flow general(Cursor& x);
};

template <From kFrom, Counting kCounting>
struct Return : Is<StepKind::Return, Fields{Unused, First}, kFrom, kCounting> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word result = counted<kCounting>(x.operand<kFrom>(x.pc->b));
    x.pc = reinterpret_cast<Step*>(x.fp[kCallStep]);
    x.fp = reinterpret_cast<Word*>(x.fp[kCallerFrame]);
    x.give(result);
    return x.jump<false>(x.pc + 1);
  }
};

/// `pointer` is the routine. The first `c` inputs are not raw, and each of the others is.
struct NewClosure : Is<StepKind::NewClosure, Fields{Result, Unused, Literal, SiteIndex, Pointer}> {
  static Flow general(Cursor& x);
};

/// Capture `c` of the closure in `b`.
template <Counting kCounting>
struct GetCapture : Is<StepKind::GetCapture, Fields{Result, Input, Literal}, kCounting> {
  CVM_INLINE static Flow fast(Cursor& x) {
    return x.give(counted<kCounting>(trailing<Word>(toObject<Closure>(x.b()))[x.pc->c]));
  }
};

}  // namespace op
}  // namespace cvm
