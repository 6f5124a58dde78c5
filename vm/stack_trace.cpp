// Works out where a run was when it aborted. Nothing is recorded for this while all goes well.
#include "runtime/abort.h"
#include "vm/machine_state.h"

namespace cvm {
namespace {

/// Calls further out are left out, since a trace is not bound by the limit on memory.
constexpr size_t kMaxRecordedFrames = 10'000;

void addFrames(const Routine& routine, const Step* step, Abort& abort) {
  const Module& module = *routine.instance->module;
  for (uint32_t index = routine.positions[static_cast<size_t>(step - routine.steps.data())];
       index != kNoIndex;) {
    const CodePosition& position = module.positions[index];
    const std::string& name =
        position.caller != kNoIndex ? module.names[position.function] : routine.function->name;
    if (!name.starts_with(kForwarderPrefix)) {
      abort.stack.push_back({name, module.sources[position.source].path, position.line, position.column});
    } else if (abort.stack.empty() && abort.code == AbortCode::NothingStored) {
      // Flow has a name of its own for a bound method whose receiver has left storage.
      abort.code = AbortCode::ReferencedValueChanged;
    }
    index = position.caller;
  }
}

}  // namespace

Routine* routineOf(const MachineState& vm, const Step* step) {
  auto found = vm.routinesByCode.upper_bound(step);
  if (found == vm.routinesByCode.begin()) return nullptr;
  Routine* routine = (--found)->second;
  return step < routine->steps.data() + routine->steps.size() ? routine : nullptr;
}

Routine& routineStartingAt(const MachineState& vm, const Step* step) {
  Routine* translated = routineOf(vm, step);
  return translated != nullptr ? *translated : *static_cast<Routine*>(step->pointer);
}

void traceStack(const MachineState& vm, const Word* bottom, Abort& abort) {
  const Step* step = vm.pc;
  for (const Word* frame = vm.fp;
       frame != nullptr && frame >= bottom && abort.stack.size() < kMaxRecordedFrames;
       frame = reinterpret_cast<const Word*>(frame[kCallerFrame])) {
    if (const Routine* routine = routineOf(vm, step)) addFrames(*routine, step, abort);
    step = reinterpret_cast<const Step*>(frame[kCallStep]);
  }
}

}  // namespace cvm
