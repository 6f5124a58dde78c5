// Steps for calls, returns and closures.
#include <algorithm>

#include "vm/interpreter/branches.h"
#include "vm/interpreter/calls.h"
#include "vm/interpreter/values.h"
#include "vm/loader/translator.h"

namespace cvm {
namespace {

/// One for the call itself, and one for each inlined call that it stands in.
uint32_t depthOf(const Module& module, uint32_t position) {
  constexpr uint32_t kDeepestInlining = 64;
  uint32_t depth = 1;
  while (depth < kDeepestInlining && (position = module.positions[position].caller) != kNoIndex) ++depth;
  return depth;
}

/// Where a closure keeps each capture: first those that are not raw, whose number is the last element.
std::vector<uint32_t> captureSlotsOf(const Routine& routine) {
  const auto isRaw = [&](TypeIndex type) {
    return routine.instance->resolved.types[type]->form == Form::Raw;
  };
  const std::vector<TypeIndex>& captures = routine.function->captures;
  const auto boundary = static_cast<uint32_t>(
      captures.size() - static_cast<size_t>(std::count_if(captures.begin(), captures.end(), isRaw)));
  std::vector<uint32_t> slots;
  slots.reserve(captures.size() + 1);
  uint32_t nextCounted = 0;
  uint32_t nextRaw = boundary;
  for (const TypeIndex type : captures) slots.push_back(isRaw(type) ? nextRaw++ : nextCounted++);
  slots.push_back(boundary);
  return slots;
}

}  // namespace

void Translator::selectCall() {
  const Opcode opcode = instruction_->opcode;
  Routine* callee = opcode == Opcode::Call ? instance_.routines[operand(1)] : nullptr;
  const Type* signature = callee != nullptr             ? callee->type
                          : opcode == Opcode::CallValue ? typeOf(1)
                                                        : nullptr;
  const auto arguments = list(2);
  std::vector<NativeSite::Argument> passed;
  for (uint32_t index = 0; index < arguments.size(); ++index) {
    const Type* type = signature != nullptr ? signature->types[index] : types_[arguments[index]];
    emitMove(frame_.callee + index, arguments[index], isCounted(type));
    if (callee == nullptr) passed.push_back({type, frame_.callee + index});
  }
  const uint32_t depth = depthOf(*instance_.module, instruction_->position);
  if (callee != nullptr) {
    produce(handlerOf<op::Call>(), frame_.callee, depth).target = callee->entry;
    if (isCounted(typeOf(0)) && !isCounted(signature->element))
      emit(handlerOf<op::Move<From::Accumulator, Counting::Retain>>(), frame_.spare);
    return;
  }

  if (opcode == Opcode::CallValue) {
    emit(handlerOf<op::Move<From::Slot, Counting::None>>(),
         frame_.callee + static_cast<uint32_t>(arguments.size()), slotOf(operand(1)));
  }
  Step& step =
      withSite(produce(opcode == Opcode::CallValue ? handlerOf<op::CallValue>() : handlerOf<op::CallMethod>(),
                       frame_.callee, depth));
  vm_.sites.back()->inputs = std::move(passed);
  if (opcode == Opcode::CallMethod) {
    vm_.sites.back()->name = nameAt(1);
    step.pointer = &vm_.methodCaches.emplace_back();
  }
}

void Translator::selectBuiltinCall() {
  const BuiltinUse& use = instance_.module->builtins[operand(1)];
  const std::vector<const Type*>& types = instance_.resolved.types;
  BuiltinSite& site = vm_.builtinSites.emplace_back();
  for (const TypeIndex argument : use.typeArguments) site.typeArguments.push_back(types[argument]);
  general(handlerOf<General<op::callBuiltin>>()).pointer = &site.native;
  site.native = {.builtin = instance_.builtins[operand(1)],
                 .owner = use.ownerType != kNoIndex ? types[use.ownerType] : nullptr,
                 .result = typeOf(0),
                 .arguments = vm_.sites.back()->inputs,
                 .typeArguments = site.typeArguments};
}

void Translator::selectReturn() {
  const Register result = operand(0);
  Operand value = flexible(result);
  const bool isKept = isCounted(routine_.type->element) && value.source != From::Immediate;
  if (!plan_.pinned().empty()) {
    returnThroughSpare(result, isKept);
    jumpLabel_ = epilogueLabel();
    return emitJump(handlerOf<op::Jump<false>>());
  }
  Counting counting = isKept ? keep(result) : Counting::None;
  const Register keeper = plan_.keeperOf(result);
  if (keeper != kNoIndex && isDying_[keeper]) {
    returnThroughSpare(result, isKept);
    value = {From::Slot, frame_.spare};
    counting = Counting::None;
  }
  const Handler handler =
      withConstant<From::Slot, From::Accumulator, From::Immediate>(value.source, [&](auto kFrom) {
        return withCounting(counting,
                            [&](auto kCounting) { return handlerOf<op::Return<kFrom, kCounting>>(); });
      });
  emit(handler, 0, value.field);
}

/// The result takes its count before its keeper lets go.
void Translator::returnThroughSpare(Register result, bool isKept) {
  emitMove(frame_.spare, result, isKept);
  const Register keeper = plan_.keeperOf(result);
  if (keeper != kNoIndex && isDying_[keeper]) release({&keeper, 1});
}

void Translator::emitEpilogue() {
  labels_[epilogueLabel()] = static_cast<uint32_t>(drafts_.size());
  release(plan_.pinned());
  emit(handlerOf<op::Return<From::Slot, Counting::None>>(), 0, frame_.spare);
}

void Translator::selectClosureOperation() {
  if (instruction_->opcode == Opcode::GetClosure) {
    produce(withCounting(resultCounting(),
                         [](auto kCounting) { return handlerOf<op::Move<From::Slot, kCounting>>(); }),
            frame_.closure);
    return;
  }
  if (instruction_->opcode == Opcode::GetCapture) {
    if (captureSlots_.empty()) captureSlots_ = captureSlotsOf(routine_);
    produce(
        withCounting(resultCounting(), [](auto kCounting) { return handlerOf<op::GetCapture<kCounting>>(); }),
        frame_.closure, captureSlots_[operand(1)]);
    return;
  }
  Routine* routine = instance_.routines[operand(1)];
  if (list(2).empty()) {
    auto* closure = vm_.runtime.heap.make<Closure>(ObjectKind::Closure, routine->type);
    closure->routine = routine;
    closure->captureCount = closure->rawCount = 0;
    return produceConstant(toWord(closure));
  }
  const std::vector<uint32_t> slots = captureSlotsOf(*routine);
  Step& step = general(handlerOf<General<op::newClosure>>());
  step.pointer = routine;
  step.c = slots.back();
  auto& inputs = vm_.sites.back()->inputs;
  const auto declared = inputs;
  for (size_t index = 0; index < declared.size(); ++index) inputs[slots[index]] = declared[index];
}

}  // namespace cvm
