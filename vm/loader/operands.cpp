// What the selection of steps is made with: where operands are, who counts them, and adding a step.
#include "vm/interpreter/values.h"
#include "vm/loader/translator.h"

namespace cvm {

uint32_t Translator::slotOf(Register value) {
  isSlotRead_[value] = true;
  return frame_.slots[value];
}

std::optional<Word> Translator::constantIn(Register value) const {
  return graph_.uses[value].writes == 1 ? constants_[value] : std::nullopt;
}

Translator::Operand Translator::flexible(Register value) {
  const std::optional<Word> constant = constantIn(value);
  const bool isObject = constant && types_[value]->form != Form::Raw && cvm::isObject(*constant);
  if (constant && !isObject && static_cast<int64_t>(*constant) == static_cast<int32_t>(*constant)) {
    return {From::Immediate, static_cast<uint32_t>(*constant)};
  }
  return {sourceOf(value), slotOf(value)};
}

Counting Translator::keep(Register value) {
  if (types_[value]->form == Form::Raw) return Counting::None;
  if (!isDying_[value] || mentions_[value] != 1) return Counting::Retain;
  isDying_[value] = false;
  return Counting::None;
}

Step& Translator::emit(Handler handler, uint32_t a, uint32_t b, uint32_t c) {
  drafts_.push_back(
      {.step = {.handler = handler, .a = a, .b = b, .c = c}, .position = instruction_->position});
  return drafts_.back().step;
}

Step& Translator::produce(Handler handler, uint32_t b, uint32_t c) {
  accumulator_ = operand(0);
  resultDraft_ = drafts_.size();
  return emit(handler, resultSlot_, b, c);
}

Step& Translator::withSite(Step& step) {
  step.d = static_cast<uint32_t>(vm_.sites.size());
  Site& site = *vm_.sites.emplace_back(std::make_unique<Site>());
  forEachInput(*instruction_, function_.lists, [&](Register input) {
    site.inputs.push_back({types_[input], slotOf(input)});
  });
  if (instruction_->writesRegister()) {
    site.result = typeOf(0);
    site.ownsResult = plan_.isOwned(operand(0));
  }
  return step;
}

Step& Translator::general(Handler handler) {
  Step& step = withSite(instruction_->writesRegister() ? produce(handler) : emit(handler));
  const auto& inputs = vm_.sites.back()->inputs;
  if (!inputs.empty()) step.b = inputs[0].slot;
  if (inputs.size() > 1) step.c = inputs[1].slot;
  return step;
}

void Translator::emitJump(Handler handler, uint32_t a, uint32_t b) {
  emit(handler, a, b);
  drafts_.back().label = jumpLabel_;
}

/// Copies a register to a slot, which takes a count if `isKept`.
void Translator::emitMove(uint32_t slot, Register value, bool isKept) {
  const std::optional<Word> constant = constantIn(value);
  if (constant && (!isKept || !isObject(*constant))) {
    emit(handlerOf<op::Constant>(), slot).word = *constant;
    return;
  }
  const Counting counting = isKept ? keep(value) : Counting::None;
  if (slotOf(value) == slot && counting == Counting::None) return;
  const Handler handler = withSource(sourceOf(value), [&](auto kFrom) {
    return withCounting(counting, [&](auto kCounting) { return handlerOf<op::Move<kFrom, kCounting>>(); });
  });
  emit(handler, slot, slotOf(value));
  accumulator_ = value;
}

/// The instance or the machine keeps `word` alive.
void Translator::produceConstant(Word word) {
  const Register result = operand(0);
  if (accumulator_ == result) accumulator_ = kNoIndex;
  emit(handlerOf<op::Constant>(), resultSlot_).word = word;
  if (plan_.isOwned(result)) {
    if (isObject(word)) produce(handlerOf<op::Move<From::Slot, Counting::Retain>>(), resultSlot_);
    return;
  }
  constants_[result] = word;
  drafts_.back().constant = result;
}

}  // namespace cvm
