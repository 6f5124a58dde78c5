// How control gets from one step to the next. An operation states only its meaning, as a struct that says
// what it is (vm/operation.h) and has
//
//   static Flow fast(Cursor&)      the common case: inlined, calls nothing, and cannot abort; and/or
//   static Flow general(Cursor&)   every case, or every case that `fast` passes on with Flow::General.
//
// `handlerOf<Ops...>` wraps one operation, or a sequence of them as a superinstruction. Each handler
// ends by jumping to the next, with the interpreter's state in argument registers. Where the compiler cannot
// be relied on to make that a tail call, handlers return to a loop instead. They return to it at every
// refuelling in any case, so the native stack is bounded even if some tail call is missed.
#pragma once

#include "vm/machine_state.h"

#if defined(__clang__)
#define CVM_TAIL_CALL [[clang::musttail]] return
#define CVM_THREADED 1
#elif defined(__OPTIMIZE__) && !defined(CVM_SANITIZED)
#define CVM_TAIL_CALL return
#define CVM_THREADED 1
#else
#define CVM_TAIL_CALL return
#define CVM_THREADED 0
#endif

#define CVM_INLINE [[gnu::always_inline]] inline

namespace cvm {

enum class Flow : uint8_t {
  Next,
  Jump,     // Go on at the cursor's new `pc`.
  Refuel,   // The same, once the meter has granted more fuel.
  Dispose,  // Go to the next step, once `MachineState::garbage` has been freed.
  General,  // Nothing has been changed; the operation's general code must run.
};

struct Cursor {
  Step* pc;
  Word* fp;
  MachineState& vm;
  Word accumulator;

  CVM_INLINE Word& a() const { return fp[pc->a]; }
  CVM_INLINE Word b() const { return fp[pc->b]; }
  CVM_INLINE Word c() const { return fp[pc->c]; }

  template <From kFrom>
  CVM_INLINE Word operand(uint32_t field) const {
    if constexpr (kFrom == From::Slot) return fp[field];
    if constexpr (kFrom == From::Accumulator) return accumulator;
    return static_cast<Word>(int64_t{static_cast<int32_t>(field)});
  }

  CVM_INLINE Flow give(Word result) {
    a() = accumulator = result;
    return Flow::Next;
  }

  /// Releases a count. It must be the last thing that the operation does.
  CVM_INLINE Flow drop(Word word) const {
    if (!isObject(word) || --toObject(word)->count != 0) return Flow::Next;
    vm.garbage = toObject(word);
    return Flow::Dispose;
  }

  /// Calls and the jumps that close loops are what the budget counts.
  template <bool kIsCharged>
  CVM_INLINE Flow jump(Step* target) {
    pc = target;
    if (kIsCharged && !vm.runtime.meter.tick()) [[unlikely]]
      return Flow::Refuel;
    return Flow::Jump;
  }

  template <class Found>
  CVM_INLINE InlineCache<Found>& cache() const {
    return *static_cast<InlineCache<Found>*>(pc->pointer);
  }
  CVM_INLINE Runtime& runtime() const { return vm.runtime; }

  // For general code.
  const Site& site() const { return *vm.sites[pc->d]; }
  Word input(size_t index) const { return fp[site().inputs[index].slot]; }
  const Type* inputType(size_t index) const { return site().inputs[index].type; }
  /// Gives a borrowed word that is in the form of the result.
  Flow giveBorrowed(Word result) { return give(site().ownsResult ? retain(result) : result); }
  /// Gives a value that is in any form.
  Flow giveAny(const Value& result);
  /// Frees unused BigInts if it is time to. Each number that is still needed must be in a slot.
  Flow sweep() const {
    if (vm.runtime.heap.wantsSweep()) [[unlikely]]
      sweepNow();
    return Flow::Next;
  }

 private:
  void sweepNow() const;
};

template <Counting kCounting>
CVM_INLINE Word counted(Word word) {
  if constexpr (kCounting == Counting::Retain) retain(word);
  return word;
}

namespace dispatch {

template <class Op>
concept HasFastPath = requires(Cursor& cursor) {
  Op::fast(cursor);
};

template <class Op>
concept HasGeneralPath = requires(Cursor& cursor) {
  Op::general(cursor);
};

/// Returns to the interpreter's loop, which refuels if need be and goes on at `pc`.
inline Step* suspend(Step* pc, Word* fp, MachineState* vm, Word accumulator) {
  vm->fp = fp;
  vm->accumulator = accumulator;
  return pc;
}

#if CVM_THREADED
#define CVM_RESUME(pc, fp, vm, accumulator) CVM_TAIL_CALL(pc)->handler(pc, fp, vm, accumulator)
#else
#define CVM_RESUME(pc, fp, vm, accumulator) return suspend(pc, fp, vm, accumulator)
#endif

Step* disposeAndResume(Step* pc, Word* fp, MachineState* vm, Word accumulator);

template <Flow (*kGeneral)(Cursor&)>
[[gnu::noinline]] Step* runGeneral(Step* pc, Word* fp, MachineState* vm, Word accumulator) {
  vm->pc = pc;
  vm->fp = fp;
  Flow flow{};
  {
    Cursor cursor{pc, fp, *vm, accumulator};  // Its life must end before the tail call.
    flow = kGeneral(cursor);
    pc = cursor.pc;
    fp = cursor.fp;
    accumulator = cursor.accumulator;
  }
  if (flow == Flow::Refuel) return suspend(pc, fp, vm, accumulator);
  if (flow == Flow::Dispose) vm->runtime.heap.dispose(vm->garbage);
  if (flow != Flow::Jump) ++pc;
  CVM_RESUME(pc, fp, vm, accumulator);
}

template <class Op, class... Rest>
CVM_INLINE Step* runSequence(Step* pc, Word* fp, MachineState* vm, Word accumulator) {
  Cursor cursor{pc, fp, *vm, accumulator};
  const Flow flow = Op::fast(cursor);
  if constexpr (HasGeneralPath<Op>) {
    if (flow == Flow::General) [[unlikely]]
      CVM_TAIL_CALL runGeneral<Op::general>(pc, fp, vm, accumulator);
  }
  if (flow == Flow::Refuel) [[unlikely]]
    return suspend(cursor.pc, cursor.fp, vm, cursor.accumulator);
  if (flow == Flow::Dispose) CVM_TAIL_CALL disposeAndResume(pc + 1, fp, vm, cursor.accumulator);
  if (flow == Flow::Jump) {
    // Keeps the two ways on apart, so that each has its own branch history and no address is selected late.
    __asm__ volatile("");
    CVM_RESUME(cursor.pc, cursor.fp, vm, cursor.accumulator);
  }
  ++pc;
  if constexpr (sizeof...(Rest) > 0) {
    CVM_TAIL_CALL runSequence<Rest...>(pc, fp, vm, cursor.accumulator);
  } else {
    CVM_RESUME(pc, fp, vm, cursor.accumulator);
  }
}

template <class Op>
Flow performWhole(Cursor& cursor) {
  const Flow flow = Op::fast(cursor);
  if constexpr (HasGeneralPath<Op>) {
    if (flow == Flow::General) return Op::general(cursor);
  }
  return flow;
}

}  // namespace dispatch

template <class Op, class... Rest>
constexpr Handler handlerOf() {
  if constexpr (dispatch::HasFastPath<Op>) {
    return dispatch::runSequence<Op, Rest...>;
  } else {
    return dispatch::runGeneral<Op::general>;
  }
}

template <class Op>
constexpr Action actionOf() {
  if constexpr (dispatch::HasFastPath<Op>) {
    return {handlerOf<Op>(), dispatch::performWhole<Op>, Op::kOperation};
  } else {
    return {handlerOf<Op>(), Op::general, Op::kOperation};
  }
}

namespace op {

using enum Field;

constexpr Fields kUnary{Result, First};
/// What the selector `plain` fills in: the result if there is one, the first two inputs and a Site. Some
/// selectors add a type.
constexpr Fields kWithSite{Result, Input, Input, SiteIndex, KnownType};

/// The base of an operation that has those fields and no variants.
template <StepKind kKind>
using Plain = Is<kKind, kWithSite>;

}  // namespace op
}  // namespace cvm
