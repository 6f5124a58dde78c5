// Steps for values in general, strings, references and composites.
#include "runtime/entitlements.h"
#include "vm/interpreter/composites.h"
#include "vm/interpreter/references.h"
#include "vm/interpreter/strings.h"
#include "vm/interpreter/values.h"
#include "vm/loader/translator.h"

namespace cvm {
namespace {

bool isAlwaysContainer(const Type* type) {
  return type->isArray() || type->is(TypeKind::Dictionary) || type->is(TypeKind::Composite);
}

/// Whether a register of this type holds exactly the word that stands for its value in any form.
bool isInAnyForm(const Type* type) { return type->form == Form::Boxed && !type->is(TypeKind::Optional); }

}  // namespace

void Translator::selectMove() {
  const size_t before = drafts_.size();
  if (accumulator_ == operand(0) && operand(0) != operand(1)) accumulator_ = kNoIndex;
  emitMove(resultSlot_, operand(1), plan_.isOwned(operand(0)));
  if (drafts_.size() > before && accumulator_ == operand(1)) accumulator_ = operand(0);
}

void Translator::selectTransfer() {
  if (!isCounted(typeOf(1))) return selectMove();
  if (instruction_->opcode == Opcode::Clone) {
    general(handlerOf<General<op::clone>>());
    return;
  }
  produce(withCounting(keep(operand(1)), [](auto kCounting) { return handlerOf<op::Transfer<kCounting>>(); }),
          slotOf(operand(1)));
}

void Translator::selectUnique() {
  isDying_[operand(0)] = false;  // The step deals with the old value itself.
  if (!isCounted(typeOf(0))) return;
  if (accumulator_ == operand(0)) accumulator_ = kNoIndex;
  emit(handlerOf<op::Unique>(), slotOf(operand(0)));
}

void Translator::selectConvert() {
  const Type* from = typeOf(1);
  if (haveSameForm(from, typeOf(0)) && !losesEntitlements(from, typeOf(0))) return selectMove();
  if (from->form == Form::Boxed) {
    general(handlerOf<General<op::convert>>());
    return;
  }
  const Handler handler = from->form == Form::Raw ? handlerOf<op::BoxScalar<Form::Raw>>()
                                                  : handlerOf<op::BoxScalar<Form::Tagged>>();
  general(handler).word = makeImmediate(from->kind, 0);
}

void Translator::selectUnwrap() {
  const Register optional = operand(1);
  const Form form = typeOf(0)->is(TypeKind::Int) ? Form::Boxed : typeOf(0)->form;
  const std::optional<Word> constant = constantIn(optional);
  if (constant && *constant != kNil && form == Form::Boxed) return produceConstant(*constant);
  const Counting counting = plan_.isOwned(operand(0)) ? keep(optional) : Counting::None;
  const Handler handler = withSource(sourceOf(optional), [&](auto kFrom) {
    if (form == Form::Raw) return handlerOf<op::Unwrap<kFrom, Form::Raw, Counting::None>>();
    if (form == Form::Tagged) return handlerOf<op::Unwrap<kFrom, Form::Tagged, Counting::None>>();
    return withCounting(
        counting, [&](auto kCounting) { return handlerOf<op::Unwrap<kFrom, Form::Boxed, kCounting>>(); });
  });
  produce(handler, slotOf(optional));
}

void Translator::selectTypeOperation() {
  const bool isPlain = isInAnyForm(typeOf(1));
  if (instruction_->opcode == Opcode::GetType) {
    general(isPlain ? handlerOf<op::GetType>() : handlerOf<General<op::getType>>());
  } else if (instruction_->opcode == Opcode::IsInstance) {
    general(isPlain ? handlerOf<op::IsInstance>() : handlerOf<General<op::isInstance>>());
  } else {
    const bool isForced = instruction_->opcode == Opcode::ForceCast;
    const Type* target = isForced ? typeOf(0) : typeOf(0)->element;
    if (typeOf(1)->form == Form::Boxed && target->is(TypeKind::Composite)) {
      general(isForced ? handlerOf<op::CastToComposite<op::forceCast>>()
                       : handlerOf<op::CastToComposite<op::tryCast>>())
          .type = target;
    } else {
      general(isForced ? handlerOf<General<op::forceCast>>() : handlerOf<General<op::tryCast>>());
    }
  }
}

void Translator::selectStringOperation() {
  switch (instruction_->opcode) {
    case Opcode::StringLength: produce(handlerOf<op::StringLength>(), slotOf(operand(1))); return;
    case Opcode::GetCharacter: general(handlerOf<General<op::getCharacter>>()); return;
    case Opcode::Interpolate: general(handlerOf<General<op::interpolate>>()); return;
    default:
      produce(withCounting(keep(operand(1)),
                           [](auto kCounting) { return handlerOf<General<op::concatenate<kCounting>>>(); }),
              slotOf(operand(1)), slotOf(operand(2)));
  }
}

void Translator::selectReferenceOperation() {
  const Opcode opcode = instruction_->opcode;
  switch (opcode) {
    case Opcode::GetBase: general(handlerOf<General<op::getBase>>()); return;
    case Opcode::BeginIteration: general(handlerOf<General<op::beginIteration>>()); return;
    case Opcode::GuardIteration: general(handlerOf<General<op::guardIteration>>()); return;
    case Opcode::Dereference:
      if (!isInAnyForm(typeOf(0))) {
        general(handlerOf<General<op::dereference>>());
        return;
      }
      general(withSource(sourceOf(operand(1)), [&](auto kFrom) {
        return withCounting(resultCounting(),
                            [&](auto kCounting) { return handlerOf<op::Dereference<kFrom, kCounting>>(); });
      }));
      return;
    default: break;
  }
  if (!isAlwaysContainer(typeOf(1))) {
    general(handlerOf<General<op::borrow>>()).c = opcode == Opcode::BorrowMember ? 1 : 0;
  } else if (opcode == Opcode::Borrow) {
    produce(handlerOf<op::BorrowContainer<false>>(), slotOf(operand(1)));
  } else {
    produce(handlerOf<op::BorrowContainer<true>>(), slotOf(operand(1)), slotOf(operand(2)));
  }
}

void Translator::selectCompositeOperation() {
  switch (instruction_->opcode) {
    case Opcode::New: {
      const bool hasUuid = typeOf(0)->isComposite(CompositeKind::Resource);
      produce(hasUuid ? handlerOf<General<op::newResource>>() : handlerOf<General<op::newStruct>>()).type =
          typeOf(0);
      return;
    }
    case Opcode::EnumCase: return selectEnumCase();
    case Opcode::GetContract:
      general(withCounting(resultCounting(), [](auto kCounting) {
        return handlerOf<op::GetContract<kCounting>>();
      })).pointer = &vm_.classOf(typeOf(0)->element);
      return;
    case Opcode::Destroy:
      if (isCounted(typeOf(0))) emit(handlerOf<op::Destroy>(), 0, slotOf(operand(0)));
      return;
    case Opcode::RequireVacant:
      general(handlerOf<General<op::requireVacant>>());
      vm_.sites.back()->name = nameAt(1);
      return;
    case Opcode::Emit: general(handlerOf<General<op::emit>>()); return;
    case Opcode::Attach: general(handlerOf<General<op::attach>>()); return;
    case Opcode::GetAttachment:
      general(handlerOf<General<op::getAttachment>>()).type = typeOf(0)->element;
      return;
    default: general(handlerOf<General<op::detach>>()).type = instance_.resolved.types[operand(1)];
  }
}

void Translator::selectEnumCase() {
  const Type* type = typeOf(0)->element;
  CompositeClass& enumeration = vm_.classOf(type);
  while (enumeration.cases.size() < type->nominal->layout->caseCount) {
    enumeration.cases.push_back(
        makeEnumCase(vm_.runtime, type, static_cast<uint32_t>(enumeration.cases.size())).take());
  }
  if (const std::optional<Word> rawValue = constantIn(operand(1))) {
    const Word index = std::rotr(*rawValue, 1);
    return produceConstant(index < enumeration.cases.size() ? enumeration.cases[index] : kNil);
  }
  produce(withCounting(resultCounting(), [](auto kCounting) { return handlerOf<op::EnumCase<kCounting>>(); }),
          slotOf(operand(1)))
      .pointer = &enumeration;
}

}  // namespace cvm
