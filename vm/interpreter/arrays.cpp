// The general code for arrays: errors, growth, paged arrays, and arrays seen through a supertype.
#include "vm/interpreter/arrays.h"

#include "runtime/conformance.h"

namespace cvm {
namespace {

Array& arrayIn(const Cursor& x) { return *toObject<Array>(x.b()); }

const Type* seenElement(const Cursor& x) { return x.inputType(0)->element; }

size_t checkedIndex(const Cursor& x) { return checkIndex(x.input(1), arrayIn(x), lengthOf(arrayIn(x))); }

Flow giveElement(Cursor& x, size_t index) {
  const Array& array = arrayIn(x);
  if (haveSameForm(array.type->element, seenElement(x))) return x.giveBorrowed(placeOf(array, index).word());
  const Value element = elementAt(x.runtime(), array, index);
  return x.giveBorrowed(unbox(x.runtime(), element.word(), seenElement(x)));
}

Flow removeAt(Cursor& x, Word position) {
  Array& array = arrayIn(x);
  requireNotIterating(array);
  const size_t index = checkIndex(position, array, lengthOf(array));
  const bool isUncounted =
      array.packing() != Packing::Counted || (!array.isPaged() && !isObject(array.load(index)));
  if (isUncounted && array.type->element == seenElement(x))
    return x.give(removeWord(x.runtime(), array, index));
  const Value element = removeElement(x.runtime(), array, index);
  return x.giveBorrowed(unbox(x.runtime(), element.word(), seenElement(x)));
}

/// An input that is to go into the array, in any form, once the array's run-time type has admitted it.
Value admitted(const Cursor& x, size_t input, decltype(&requireArgumentOf) require) {
  Value element = box(x.runtime(), x.input(input), seenElement(x));
  if (require == requireArgumentOf)
    element = argumentFor(arrayIn(x).type->element, std::move(element), seenElement(x));
  require(x.runtime(), element.word(), arrayIn(x).type->element, seenElement(x));
  return element;
}

}  // namespace

Flow op::NewArray::general(Cursor& x) {
  const auto& inputs = x.site().inputs;
  auto* array = toObject<Array>(makeArray(x.runtime(), x.site().result, inputs.size()).take());
  const bool isCounted = array->packing() == Packing::Counted;
  for (const auto& input : inputs)
    array->store(array->length++, isCounted ? retain(x.fp[input.slot]) : x.fp[input.slot]);
  return x.give(toWord(array));
}

Flow op::NewArrayLike::general(Cursor& x) { return x.give(makeArray(x.runtime(), arrayIn(x).type).take()); }

Flow op::arrayLength(Cursor& x) { return x.give(makeSmall(static_cast<int64_t>(lengthOf(arrayIn(x))))); }

Flow op::getElement(Cursor& x) { return giveElement(x, checkedIndex(x)); }

Flow op::getElementUnique(Cursor& x) {
  const size_t index = checkedIndex(x);
  if (arrayIn(x).packing() == Packing::Counted) {
    const ElementPlace place = placeOf(arrayIn(x), index, Lookup::ToWrite);
    makeUnique(x.runtime(), place.leaf.elements<Word>()[place.index]);
  }
  return giveElement(x, index);
}

Flow op::setElement(Cursor& x) {
  requireNotIterating(arrayIn(x));
  const size_t index = checkedIndex(x);
  cvm::setElement(x.runtime(), arrayIn(x), index, admitted(x, 2, requireStorableAs));
  return Flow::Next;
}

Flow op::append(Cursor& x) {
  Array& array = arrayIn(x);
  requireNotIterating(array);
  if (array.type == x.pc->type) {
    appendWord(x.runtime(), array, x.a());
  } else {
    appendElement(x.runtime(), array, admitted(x, 1, requireArgumentOf));
  }
  return Flow::Next;
}

Flow op::InsertElement::general(Cursor& x) {
  Array& array = arrayIn(x);
  requireNotIterating(array);
  const auto index = [&] { return checkIndex(x.c(), array, lengthOf(array) + 1); };
  if (array.type == x.inputType(0)) {
    insertWord(x.runtime(), array, index(), x.input(2));
  } else {
    const Value element = admitted(x, 2, requireArgumentOf);
    insertElement(x.runtime(), array, index(), element);
  }
  return Flow::Next;
}

Flow op::RemoveElement::general(Cursor& x) { return removeAt(x, x.c()); }
Flow op::removeFirst(Cursor& x) { return removeAt(x, makeSmall(0)); }
Flow op::removeLast(Cursor& x) {
  return removeAt(x, makeSmall(static_cast<int64_t>(lengthOf(arrayIn(x))) - 1));
}

Flow op::joinArrays(Cursor& x, Value left) {
  return x.give(concatenate(x.runtime(), std::move(left), *toObject<Array>(x.c())).take());
}

}  // namespace cvm
