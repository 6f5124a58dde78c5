// Steps for values in general: copies, conversions, optionals and casts.
#include "runtime/entitlements.h"
#include "vm/interpreter/casts.h"
#include "vm/interpreter/strings.h"
#include "vm/loader/linker.h"
#include "vm/loader/selectors.h"

namespace cvm {
namespace {

using op::Casting;

void produceRawOptional(Selection& s) {
  const Register payload = s.operand(1);
  const std::optional<Word> constant = s.plan.constantIn(payload);
  if (constant && !isReserved(*constant ^ kScramble)) return s.produceConstant(*constant ^ kScramble);
  s.produce(withSource(s.sourceOf(payload), [](auto kFrom) { return actionOf<op::WrapRaw<kFrom>>(); }),
            s.slotOf(payload));
}

Casting castingOf(const Type* from, const Type* target) {
  // An optional target has a nil of its own, and a top type may need Somes.
  if (from->form != Form::Boxed || target->is(TypeKind::Optional) || isTopType(target))
    return Casting::Uncached;
  if (target->form == Form::Raw) return Casting::ToRaw;
  if (target->form == Form::Tagged) return Casting::ToTagged;
  return withoutOptionals(from)->is(TypeKind::Reference) ? Casting::SameReference : Casting::Same;
}

}  // namespace

void selectNothing(Selection&) {}

void selectConstant(Selection& s) { s.produceConstant(constantOf(s.plan.vm, s.plan.instance, s.operand(1))); }

void selectMove(Selection& s) { s.produceMove(s.operand(1)); }

void selectTransfer(Selection& s) {
  if (!isCounted(s.typeOf(1))) return selectMove(s);
  if (!s.plan.ownership.isOwned(s.operand(0))) {
    s.produce(actionOf<op::TransferInPlace>(), s.slotOf(s.operand(1)));
    return;
  }
  s.produce(
      withCounting(s.keep(s.operand(1)), [](auto kCounting) { return actionOf<op::Transfer<kCounting>>(); }),
      s.slotOf(s.operand(1)));
}

void selectClone(Selection& s) { return isCounted(s.typeOf(1)) ? plain<op::Clone>(s) : selectMove(s); }

void selectUnique(Selection& s) {
  const Register value = s.operand(0);
  s.spare(value);
  if (!isCounted(s.typeOf(0))) return;
  if (s.sourceOf(value) == From::Accumulator) s.forgetAccumulator();
  s.emit(actionOf<op::Unique>(), s.slotOf(value));
}

void selectConvert(Selection& s) {
  const Type* from = s.typeOf(1);
  const Type* to = s.typeOf(0);
  const bool keepsType = !losesEntitlements(from, to);
  if (haveSameForm(from, to) && keepsType) return selectMove(s);
  if (to->form == Form::Raw) return produceRawOptional(s);
  if (from->form == Form::Boxed && keepsType && isTopType(from)) return plain<op::WrapAny<true>>(s);
  if (from->form == Form::Boxed || from->is(TypeKind::Optional)) return plain<op::Convert>(s);
  const Action action =
      from->form == Form::Raw ? actionOf<op::Box<Form::Raw>>() : actionOf<op::Box<Form::Tagged>>();
  s.general(action).word = makeImmediate(from->kind, 0);
}

void selectWrap(Selection& s) {
  if (isRawPayload(s.typeOf(1))) return produceRawOptional(s);
  return isTopType(s.typeOf(1)) ? plain<op::WrapAny<false>>(s) : selectMove(s);
}

void selectUnwrap(Selection& s) {
  const Register optional = s.operand(1);
  const Type* payload = s.typeOf(1)->element;
  const Counting counting = s.aliasCounting(optional);
  const Action action = withSource(s.sourceOf(optional), [&](auto kFrom) {
    if (isRawPayload(payload)) return actionOf<op::Unwrap<op::Payload::Raw, kFrom, Counting::None>>();
    return withCounting(counting, [&](auto kCounting) {
      return isTopType(payload) ? actionOf<op::Unwrap<op::Payload::Any, kFrom, kCounting>>()
                                : actionOf<op::Unwrap<op::Payload::Same, kFrom, kCounting>>();
    });
  });
  s.produce(action, s.slotOf(optional));
}

void selectFail(Selection& s) { s.general(actionOf<op::Fail>()).word = s.operand(0); }

void selectCast(Selection& s) {
  const bool isForced = s.opcode() == Opcode::ForceCast;
  Casting casting = castingOf(s.typeOf(1), isForced ? s.typeOf(0) : s.typeOf(0)->element);
  // An enum or a `Type`, which the result's register does not count.
  if (casting <= Casting::SameReference && !isCounted(s.typeOf(0))) casting = Casting::ToUncounted;
  const Action action = withFlag(isForced, [&](auto kIsForced) {
    if (casting > Casting::SameReference) {
      using enum Casting;
      return withConstant<ToRaw, ToTagged, ToUncounted, Uncached>(
          casting, [&](auto kCasting) { return actionOf<op::Cast<kCasting, kIsForced, Counting::None>>(); });
    }
    return withCounting(s.keep(s.operand(1)), [&](auto kCounting) {
      return casting == Casting::Same ? actionOf<op::Cast<Casting::Same, kIsForced, kCounting>>()
                                      : actionOf<op::Cast<Casting::SameReference, kIsForced, kCounting>>();
    });
  });
  s.general(action).pointer = s.newCache<bool>();
}

void selectGetType(Selection& s) {
  s.general(withFlag(isInAnyForm(s.typeOf(1)),
                     [](auto kIsInAnyForm) { return actionOf<op::GetType<kIsInAnyForm>>(); }));
}

void selectIsInstance(Selection& s) {
  const Action action = withFlag(isInAnyForm(s.typeOf(1)),
                                 [](auto kIsInAnyForm) { return actionOf<op::IsInstance<kIsInAnyForm>>(); });
  s.general(action).pointer = s.newCache<InstanceTest>();
}

void selectConcatenate(Selection& s) {
  s.produce(withCounting(s.keep(s.operand(1)),
                         [](auto kCounting) { return actionOf<op::Concatenate<kCounting>>(); }),
            s.slotOf(s.operand(1)), s.slotOf(s.operand(2)));
}

}  // namespace cvm
