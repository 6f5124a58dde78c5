// Steps for arrays and dictionaries.
#include "vm/interpreter/dictionaries.h"
#include "vm/loader/translator.h"

namespace cvm {
namespace {

/// Calls `use` with a value of the C++ type that raw elements are loaded as.
template <class Use>
Handler withLoadedType(Packing packing, Use use) {
  switch (packing) {
    case Packing::Int8: return use(int8_t{});
    case Packing::UInt8: return use(uint8_t{});
    case Packing::Int16: return use(int16_t{});
    case Packing::UInt16: return use(uint16_t{});
    case Packing::Int32: return use(int32_t{});
    case Packing::UInt32: return use(uint32_t{});
    default: return use(Word{});
  }
}

/// The same for storing, where only the size matters.
template <class Use>
Handler withStoredType(Packing packing, Use use) {
  return withLoadedType(packing,
                        [&](auto element) { return use(std::make_unsigned_t<decltype(element)>{}); });
}

}  // namespace

void Translator::selectArrayOperation() {
  switch (instruction_->opcode) {
    case Opcode::NewArray: general(handlerOf<General<op::newArray>>()); return;
    case Opcode::NewArrayLike: general(handlerOf<General<op::newArrayLike>>()); return;
    case Opcode::RemoveLast: {
      const Type* element = typeOf(1)->element;
      const auto forRaw = [](auto loaded) {
        return handlerOf<op::RemoveLast<decltype(loaded), Form::Raw>>();
      };
      const Handler forWords = isCounted(element) ? handlerOf<op::RemoveLast<Word, Form::Boxed>>()
                                                  : handlerOf<op::RemoveLast<Word, Form::Tagged>>();
      general(element->form == Form::Raw ? withLoadedType(packingOf(element), forRaw) : forWords).type =
          typeOf(1);
      return;
    }
    case Opcode::ArrayLength:
      produce(
          withSource(sourceOf(operand(1)), [](auto kFrom) { return handlerOf<op::Length<Array, kFrom>>(); }),
          slotOf(operand(1)));
      return;
    default:
      if (typeOf(1)->element->form != Form::Boxed) return selectGetElement();
      general(withCounting(resultCounting(), [](auto kCounting) {
        return handlerOf<op::GetElementUnique<kCounting>>();
      })).type = typeOf(1);
  }
}

void Translator::selectGetElement() {
  const Type* element = typeOf(1)->element;
  const From array = sourceOf(operand(1));
  From index = sourceOf(operand(2));
  const std::optional<Word> constant = constantIn(operand(2));
  if (constant && std::rotr(*constant, 1) <= UINT32_MAX) index = From::Immediate;
  const Handler handler = withSources(array, index, [&](auto kArray, auto kIndex) {
    if (!hasFixedForm(element)) {
      return withCounting(resultCounting(), [&](auto kCounting) {
        return handlerOf<op::GetElement<Word, kArray, kIndex, kCounting, true>>();
      });
    }
    if (resultCounting() == Counting::Retain)
      return handlerOf<op::GetElement<Word, kArray, kIndex, Counting::Retain>>();
    return withLoadedType(packingOf(element), [&](auto loaded) {
      return handlerOf<op::GetElement<decltype(loaded), kArray, kIndex>>();
    });
  });
  Step& step = general(handler);
  step.type = typeOf(1);
  if (index == From::Immediate) step.c = static_cast<uint32_t>(*constant >> 1);
}

void Translator::selectSetElement() {
  const Type* element = typeOf(0)->element;
  const Register value = operand(2);
  Handler handler = nullptr;
  if (element->form == Form::Boxed) {
    handler =
        withCounting(keep(value), [](auto kCounting) { return handlerOf<op::SetBoxedElement<kCounting>>(); });
  } else {
    handler = withSource(sourceOf(value), [&](auto kValue) {
      if (element->form == Form::Tagged) return handlerOf<op::SetScalarElement<Word, kValue, true>>();
      return withStoredType(packingOf(element), [&](auto stored) {
        return handlerOf<op::SetScalarElement<decltype(stored), kValue>>();
      });
    });
  }
  Step& step = general(handler);
  step.a = slotOf(value);
  step.type = typeOf(0);
}

void Translator::selectAppend() {
  const Type* element = typeOf(0)->element;
  Handler handler = handlerOf<op::Append<Word, Counting::Retain>>();
  if (element->form == Form::Boxed) {
    handler = withCounting(keep(operand(1)),
                           [](auto kCounting) { return handlerOf<op::Append<Word, kCounting, true>>(); });
  } else if (element->form == Form::Raw) {
    handler = withStoredType(packingOf(element),
                             [](auto stored) { return handlerOf<op::Append<decltype(stored)>>(); });
  }
  Step& step = general(handler);
  step.a = slotOf(operand(1));
  step.type = typeOf(0);
}

void Translator::selectDictionaryOperation() {
  switch (instruction_->opcode) {
    case Opcode::NewDictionary: general(handlerOf<General<op::newDictionary>>()); return;
    case Opcode::DictionaryLength:
      produce(handlerOf<op::Length<Dictionary, From::Slot>>(), slotOf(operand(1)));
      return;
    case Opcode::GetEntryUnique: general(handlerOf<General<op::getEntryUnique>>()); return;
    case Opcode::HasEntry: general(handlerOf<op::HasEntry>()); return;
    case Opcode::InsertEntry: general(handlerOf<General<op::insertEntry>>()); return;
    case Opcode::RemoveEntry: general(handlerOf<General<op::removeEntry>>()); return;
    case Opcode::SetEntry: {
      Step& step = general(handlerOf<op::SetEntry>());
      step.a = slotOf(operand(2));
      step.type = typeOf(0);
      return;
    }
    default: break;
  }
  const Handler handler = withFlag(isTopType(withoutOptionals(typeOf(1)->element)), [&](auto kChecksType) {
    return withCounting(resultCounting(),
                        [&](auto kCounting) { return handlerOf<op::GetEntry<kCounting, kChecksType>>(); });
  });
  general(handler).type = typeOf(1);
}

}  // namespace cvm
