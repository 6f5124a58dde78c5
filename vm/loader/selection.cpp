// The order of things around one instruction: what the result's register held goes before the step, the
// inputs that die go after it, and a result that nothing reads goes last.
#include "vm/loader/selection.h"

#include <cassert>

#include "vm/interpreter/values.h"
#include "vm/loader/variants.h"

namespace cvm {

Selection::Selection(const FunctionPlan& functionPlan, StepWriter& writer)
    : plan(functionPlan), steps(writer), mentions_(plan.types.size()), isDying_(plan.types.size()) {}

template <class Visit>
void Selection::forEachKeeperOfInputs(Visit visit) {
  forEachInput(instruction(), plan.function.lists, [&](Register input) {
    if (const Register keeper = plan.ownership.keeperOf(input); keeper != kNoIndex) visit(keeper);
  });
}

void Selection::translate(uint32_t index, void (*selector)(Selection&), StepWriter::Label target) {
  index_ = index;
  target_ = target;
  resultStep_ = kNoIndex;
  const std::span<const Register> dying = plan.ownership.dyingAt(index);
  for (const Register value : dying) isDying_[value] = 1;
  forEachKeeperOfInputs([this](Register keeper) { ++mentions_[keeper]; });

  const Register result = instruction().writesRegister() ? operand(0) : kNoIndex;
  if (result != kNoIndex && plan.ownership.isPinned(result) && mentions_[result] == 0) release({&result, 1});
  selector(*this);
  forEachKeeperOfInputs([this](Register keeper) { mentions_[keeper] = 0; });

  // A result that replaces one of the inputs waits in the spare slot while that input is released.
  const bool isDisplaced = isDying(result);
  assert(!isDisplaced || resultStep_ != kNoIndex);
  if (isDisplaced) steps[resultStep_].a = plan.frame.spare;
  for (const Register& value : dying) {
    if (std::exchange(isDying_[value], 0) != 0 && instruction().fallsThrough()) release({&value, 1});
  }
  if (isDisplaced) produce(actionOf<op::Move<From::Slot, Counting::None>>(), plan.frame.spare);
  if (plan.ownership.hasDeadResult(index)) release({&result, 1});
}

void Selection::release(std::span<const Register> registers) {
  for (const Register value : registers) emit(actionOf<op::Release>(), slotOf(value));
}

uint32_t Selection::slotOf(Register value) {
  steps.noteRead(value);
  return plan.frame.slots[value];
}

Selection::Operand Selection::flexible(Register value) {
  const std::optional<Word> constant = plan.constantIn(value);
  const bool isPointer = constant && plan.types[value]->form != Form::Raw && isObject(*constant);
  if (constant && !isPointer && static_cast<int64_t>(*constant) == static_cast<int32_t>(*constant))
    return {From::Immediate, static_cast<uint32_t>(*constant)};
  return {sourceOf(value), slotOf(value)};
}

Counting Selection::keep(Register value) {
  if (plan.types[value]->form == Form::Raw) return Counting::None;
  // Were it needed twice, as itself or as a keeper, the other use could outlive the count.
  if (!isDying(value) || mentions_[value] != 1) return Counting::Retain;
  spare(value);
  return Counting::None;
}

Step& Selection::produce(Action action, uint32_t b, uint32_t c) {
  accumulator_ = operand(0);
  resultStep_ = steps.size();
  action.operation.result = shapeOf(typeOf(0));
  return emit(action, resultSlot(), b, c);
}

Step& Selection::produceSpare(Action action, uint32_t b, uint32_t c) {
  forgetAccumulator();
  return emit(action, plan.frame.spare, b, c);
}

Step& Selection::withSite(Step& step) {
  step.d = static_cast<uint32_t>(plan.vm.sites.size());
  Site& added = *plan.vm.sites.emplace_back(std::make_unique<Site>());
  forEachInput(instruction(), plan.function.lists, [&](Register input) {
    added.inputs.push_back({plan.types[input], slotOf(input)});
  });
  if (instruction().writesRegister()) {
    added.result = typeOf(0);
    added.ownsResult = plan.ownership.isOwned(operand(0));
  }
  for (size_t which = 0; which < kMaxOperands; ++which) {
    if (infoOf(opcode()).operands[which] == OperandKind::Name) added.name = nameAt(which);
  }
  return step;
}

Step& Selection::general(Action action) {
  Step& step = withSite(instruction().writesRegister() ? produce(action) : emit(action));
  const auto& inputs = site().inputs;
  if (!inputs.empty()) step.b = inputs[0].slot;
  if (inputs.size() > 1) step.c = inputs[1].slot;
  return step;
}

void Selection::emitMove(uint32_t slot, Register value, bool isKept) {
  if (const std::optional<Word> constant = plan.constantIn(value)) {
    const bool isRetained = isKept && plan.types[value]->form != Form::Raw && isObject(*constant);
    emit(isRetained ? actionOf<op::Constant<Counting::Retain>>() : actionOf<op::Constant<Counting::None>>(),
         slot)
        .word = *constant;
    return;
  }
  const Counting counting = isKept ? keep(value) : Counting::None;
  if (slotOf(value) == slot && counting == Counting::None) return;
  const Action action = withSource(sourceOf(value), [&](auto kFrom) {
    return withCounting(counting, [&](auto kCounting) { return actionOf<op::Move<kFrom, kCounting>>(); });
  });
  emit(action, slot, slotOf(value));
  accumulator_ = value;
}

void Selection::produceMove(Register value) {
  const Register result = operand(0);
  if (accumulator_ == result && result != value) forgetAccumulator();
  resultStep_ = steps.size();
  emitMove(resultSlot(), value, plan.ownership.isOwned(result));
  if (steps.size() > resultStep_ && accumulator_ == value) accumulator_ = result;
}

void Selection::produceConstant(Word word) {
  const Register result = operand(0);
  if (accumulator_ == result) forgetAccumulator();
  resultStep_ = steps.size();
  if (plan.ownership.isOwned(result) && isObject(word)) {
    emit(actionOf<op::Constant<Counting::Retain>>(), resultSlot()).word = word;
  } else {
    steps.addConstant(actionOf<op::Constant<Counting::None>>(), resultSlot(), result).word = word;
  }
}

}  // namespace cvm
