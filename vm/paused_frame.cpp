// The loader gives each local of a debugged function a slot of its own, and pins those that are counted. So a
// local is valid wherever the compiler says that it is in scope, even in the middle of a statement.
#include "vm/paused_frame.h"

#include <algorithm>
#include <unordered_set>

#include "runtime/boxing.h"
#include "runtime/reference.h"
#include "vm/machine_state.h"

namespace cvm {

PausedFrame::PausedFrame(MachineState& vm, const Routine& routine, const Step* step, const Word* slots,
                         size_t activation)
    : vm_(&vm),
      routine_(&routine),
      step_(static_cast<uint32_t>(step - routine.steps.data())),
      slots_(slots),
      activation_(activation) {}

Machine& PausedFrame::machine() const { return vm_->machine; }

std::vector<FrameValue> PausedFrame::locals() const {
  const Function& function = *routine_->function;
  if (!function.isDebugged) return {};
  const std::vector<uint32_t>& firstSteps = routine_->debugMap->firstSteps;
  // In the prologue no instruction has begun, and so no local has.
  const auto begun = static_cast<uint32_t>(std::ranges::upper_bound(firstSteps, step_) - firstSteps.begin());

  std::vector<FrameValue> found;
  std::unordered_set<std::string_view> names;
  for (auto local = function.locals.rbegin(); local != function.locals.rend(); ++local) {
    if (begun <= local->begin || begun > local->end) continue;
    if (local->details.role == Local::Role::FieldOfSelf || names.insert(local->name).second)
      found.push_back(read(*local));
  }
  std::ranges::reverse(found);
  return found;
}

FrameValue PausedFrame::read(const Local& local) const {
  const std::vector<uint32_t>& slotOf = routine_->debugMap->slots;
  const Type* type = routine_->instance->resolved.types[routine_->function->registers[local.home]];
  Word word = slots_[slotOf[local.home]];
  bool hasMoved = local.details.moved != kNoIndex && slots_[slotOf[local.details.moved]] != 0;
  if (type->is(TypeKind::Cell)) {
    word = (*toObject<Record>(word))[0];
    type = type->element;
  } else if (local.details.isIndirect) {
    hasMoved = toObject<Reference>(word)->isDead();
    word = toObject<Reference>(word)->target;
    type = type->element;
  }
  if (hasMoved) return {local.name, type, FrameValue::State::Moved, {}, &local};
  return {local.name, type, FrameValue::State::Present, box(vm_->runtime, word, type), &local};
}

Value PausedFrame::valueIn(Register source) const {
  const Type* type = routine_->instance->resolved.types[routine_->function->registers[source]];
  return box(vm_->runtime, slots_[routine_->debugMap->slots[source]], type);
}

std::vector<FrameValue> PausedFrame::globals() const {
  std::vector<FrameValue> found;
  for (const GlobalSlot& global : routine_->instance->ownGlobals) {
    FrameValue& named = found.emplace_back(FrameValue{global.name, global.type, FrameValue::State::Unset});
    if (global.state != GlobalSlot::State::Set) continue;
    named.state = FrameValue::State::Present;
    named.value = box(vm_->runtime, global.value, global.type);
  }
  return found;
}

std::vector<const Type*> PausedFrame::contracts() const {
  std::vector<const Type*> found;
  for (const Type* type : routine_->instance->resolved.types) {
    if (type->isComposite(CompositeKind::Contract)) found.push_back(type);
  }
  return found;
}

Value PausedFrame::contract(const Type* type) const {
  const CompositeClass& known = vm_->classOf(type);
  if (known.contract == kAbsent) vm_->machine.setContract(type, vm_->host.loadContract(type));
  return Value::share(known.contract);
}

Value PausedFrame::callWithAliases(Instance& instance, std::string_view name,
                                   std::span<const Value> arguments) const {
  return invoke(*vm_, *instance.routinesByName.at(name), arguments);
}

}  // namespace cvm
