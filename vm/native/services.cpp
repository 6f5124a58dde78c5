// What machine code calls. Each does what the interpreter would have done in its place.
#include "vm/interpreter/dispatch.h"
#include "vm/native/tier.h"

namespace cvm::native::service {
namespace {

/// Runs `work`, and keeps what it throws for later.
template <class Work>
CVM_INLINE Outcome guarded(MachineState& vm, Work work) try {
  return work();
} catch (...) {
  vm.tier->keepAbort();
  return kAborted;
}

}  // namespace

Outcome perform(Step* step, Perform code, Word accumulator, Word* fp, MachineState* vm) noexcept {
  vm->pc = step;
  vm->fp = fp;
  return guarded(*vm, [&] {
    Cursor cursor{step, fp, *vm, accumulator};
    const Flow flow = code(cursor);
    if (flow == Flow::Next) [[likely]]
      return kWentOn;
    if (flow == Flow::Dispose) vm->runtime.heap.dispose(vm->garbage);
    if (flow == Flow::Refuel) return refuel(cursor.pc, fp, vm) == kAborted ? kAborted : kJumped;
    return flow == Flow::Jump ? kJumped : kWentOn;
  });
}

Outcome refuel(Step* step, Word* fp, MachineState* vm) noexcept {
  vm->pc = step;
  vm->fp = fp;
  return guarded(*vm, [&] {
    vm->runtime.meter.refuel();
    return kWentOn;
  });
}

void dispose(Word word, MachineState* vm) noexcept { vm->runtime.heap.dispose(toObject(word)); }

void* carve(size_t sizeClass, MachineState* vm) noexcept { return vm->runtime.heap.tryCarve(sizeClass); }

Step* leave(Unit* unit, uint32_t step, Leaving why, Word* fp, MachineState* vm) noexcept {
  return vm->tier->leave(*unit, step, why, fp);
}

Step* callInterpreted(Routine* callee, Word* frame, MachineState* vm) noexcept {
  vm->tier->noteCall(*callee);
  vm->fp = frame;
  return callee->entry;
}

Step* abort(MachineState* vm) noexcept { return vm->tier->throwingStep(); }

}  // namespace cvm::native::service
