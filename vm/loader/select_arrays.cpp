// Steps for arrays.
#include <algorithm>

#include "vm/interpreter/arrays.h"
#include "vm/loader/selectors.h"

namespace cvm {
namespace {

/// A literal up to this length is built by a step for each element.
constexpr size_t kLongestUnrolled = 8;

/// For loading, where a word that is counted is like any other.
template <class Use>
Action withLoadedPacking(const Type* element, Use use) {
  using enum Packing;
  return withConstant<Int8, UInt8, Int16, UInt16, Int32, UInt32, Raw64>(packingOf(element), use);
}

/// For storing a raw element, where only the size matters.
template <class Use>
Action withStoredPacking(const Type* element, Use use) {
  const auto withoutSign = static_cast<Packing>(static_cast<uint8_t>(packingOf(element)) | 1);
  using enum Packing;
  return withConstant<UInt8, UInt16, UInt32, Raw64>(withoutSign, use);
}

/// Whether the type has subtypes, so that an array which is seen as holding it may refuse a value.
bool needsCheckedStores(const Type* element) {
  return element->form == Form::Boxed || element->is(TypeKind::Optional);
}

void addStore(Selection& s, Action action, Register value) {
  Step& step = s.general(action);
  step.a = s.slotOf(value);
  step.type = s.typeOf(0);
}

}  // namespace

void selectNewArray(Selection& s) {
  const auto elements = s.list(1);
  const Type* element = s.typeOf(0)->element;
  const Packing packing = packingOf(element);
  const bool overwritesInput = std::ranges::any_of(elements, [&](Register each) {
    return each == s.operand(0) || s.plan.ownership.keeperOf(each) == s.operand(0);
  });
  if (elements.size() > kLongestUnrolled || packing < Packing::Raw64 || element->is(TypeKind::Never) ||
      overwritesInput)
    return plain<op::NewArray>(s);

  // A block has room for an even number of words.
  const auto length = static_cast<uint32_t>(elements.size());
  const uint32_t capacity = length + length % 2;
  const Action allocate = packing == Packing::Counted ? actionOf<op::AllocateArray<Packing::Counted>>()
                                                      : actionOf<op::AllocateArray<Packing::Raw64>>();
  Step& step = s.produce(allocate, Heap::sizeClassOf(sizeof(Array) + capacity * sizeof(Word)), length);
  step.d = capacity;
  step.type = s.typeOf(0);
  for (uint32_t index = 0; index < length; ++index) {
    const Counting counting = packing == Packing::Counted ? s.keep(elements[index]) : Counting::None;
    s.emit(
        withCounting(counting, [](auto kCounting) { return actionOf<op::InitializeElement<kCounting>>(); }),
        s.slotOf(elements[index]), 0, index);
  }
}

void selectArrayLength(Selection& s) {
  s.produce(
      withSource(s.sourceOf(s.operand(1)), [](auto kFrom) { return actionOf<op::ArrayLength<kFrom>>(); }),
      s.slotOf(s.operand(1)));
}

void selectGetElement(Selection& s) {
  const Type* element = s.typeOf(1)->element;
  const std::optional<Word> constant = s.plan.constantIn(s.operand(2));
  const bool isImmediate = constant && std::rotr(*constant, 1) <= UINT32_MAX;
  const From index = isImmediate ? From::Immediate : s.sourceOf(s.operand(2));
  const Action action = withSources(s.sourceOf(s.operand(1)), index, [&](auto kArray, auto kIndex) {
    if (!hasFixedForm(element)) {
      return withCounting(s.resultCounting(), [&](auto kCounting) {
        return actionOf<op::GetElement<Packing::Raw64, kArray, kIndex, kCounting, true>>();
      });
    }
    if (s.resultCounting() == Counting::Retain)
      return actionOf<op::GetElement<Packing::Raw64, kArray, kIndex, Counting::Retain>>();
    return withLoadedPacking(
        element, [&](auto kPacking) { return actionOf<op::GetElement<kPacking, kArray, kIndex>>(); });
  });
  Step& step = s.general(action);
  step.type = s.typeOf(1);
  if (isImmediate) step.c = static_cast<uint32_t>(*constant >> 1);
}

void selectGetElementUnique(Selection& s) {
  const Action action = withCounting(
      s.resultCounting(), [](auto kCounting) { return actionOf<op::GetElementUnique<kCounting>>(); });
  s.general(action).type = s.typeOf(1);
}

void selectSetElement(Selection& s) {
  const Type* element = s.typeOf(0)->element;
  const Register value = s.operand(2);
  const auto forScalar = [&](auto kValue) {
    if (element->form == Form::Tagged) return actionOf<op::SetScalarElement<Packing::Counted, kValue>>();
    return withStoredPacking(
        element, [&](auto kPacking) { return actionOf<op::SetScalarElement<kPacking, kValue>>(); });
  };
  const auto forCounted = [](auto kCounting) {
    return actionOf<op::SetCheckedElement<Packing::Counted, kCounting>>();
  };
  if (!needsCheckedStores(element)) return addStore(s, withSource(s.sourceOf(value), forScalar), value);
  if (element->form != Form::Raw) return addStore(s, withCounting(s.keep(value), forCounted), value);
  addStore(s, actionOf<op::SetCheckedElement<Packing::Raw64, Counting::None>>(), value);
}

void selectAppend(Selection& s) {
  const Type* element = s.typeOf(0)->element;
  const Register value = s.operand(1);
  const auto forRaw = [](auto kPacking) { return actionOf<op::Append<kPacking>>(); };
  const auto forCounted = [](auto kCounting) {
    return actionOf<op::Append<Packing::Counted, kCounting, true>>();
  };
  if (isRawPayload(element)) return addStore(s, withStoredPacking(element, forRaw), value);
  if (element->form == Form::Raw)
    return addStore(s, actionOf<op::Append<Packing::Raw64, Counting::None, true>>(), value);
  if (needsCheckedStores(element)) return addStore(s, withCounting(s.keep(value), forCounted), value);
  addStore(s, actionOf<op::Append<Packing::Counted, Counting::Retain>>(), value);
}

void selectRemoveAtEnd(Selection& s) {
  const Type* element = s.typeOf(1)->element;
  const Action action = withFlag(s.opcode() == Opcode::RemoveFirst, [&](auto kIsFirst) {
    if (element->form == Form::Raw)
      return withLoadedPacking(
          element, [&](auto kPacking) { return actionOf<op::RemoveAtEnd<kPacking, kIsFirst, false>>(); });
    return withFlag(s.plan.ownership.isOwned(s.operand(0)), [&](auto kIsOwned) {
      return actionOf<op::RemoveAtEnd<Packing::Counted, kIsFirst, kIsOwned>>();
    });
  });
  s.general(action).type = s.typeOf(1);
}

void selectJoinArrays(Selection& s) {
  s.general(withCounting(s.keep(s.operand(1)),
                         [](auto kCounting) { return actionOf<op::JoinArrays<kCounting>>(); }));
}

}  // namespace cvm
