// The general code for arrays: errors, growth, and arrays seen through a supertype.
#include "vm/interpreter/arrays.h"

#include "runtime/conformance.h"

namespace cvm {
namespace {

Array& arrayIn(const Cursor& x) { return *toObject<Array>(x.input(0)); }

size_t checkedIndex(const Cursor& x) { return checkIndex(x.input(1), arrayIn(x), arrayIn(x).length); }

/// The value to store, which has the array's static element type, in any form.
Value elementIn(const Cursor& x, size_t input) {
  return box(x.runtime(), x.input(input), x.inputType(0)->element);
}

Flow giveElement(Cursor& x, size_t index) {
  const Array& array = arrayIn(x);
  if (haveSameForm(array.type->element, x.inputType(0)->element)) return x.giveBorrowed(array.load(index));
  return x.giveBorrowed(unbox(elementAt(x.runtime(), array, index).word(), x.inputType(0)->element));
}

}  // namespace

Flow op::newArray(Cursor& x) {
  const auto& inputs = x.site().inputs;
  auto* array = toObject<Array>(makeArray(x.runtime(), x.site().result, inputs.size()).take());
  const bool isCounted = array->packing() == Packing::Counted;
  for (const auto& input : inputs)
    array->store(array->length++, isCounted ? retain(x.fp[input.slot]) : x.fp[input.slot]);
  return x.give(toWord(array));
}

Flow op::newArrayLike(Cursor& x) { return x.give(makeArray(x.runtime(), arrayIn(x).type).take()); }

Flow op::removeLast(Cursor& x) {
  Array& array = arrayIn(x);
  requireNotIterating(array);
  const size_t index = checkIndex(makeSmall(static_cast<int64_t>(array.length) - 1), array, array.length);
  return x.giveBorrowed(unbox(removeElement(x.runtime(), array, index).word(), x.inputType(0)->element));
}

Flow op::getElement(Cursor& x) { return giveElement(x, checkedIndex(x)); }

Flow op::getElementUnique(Cursor& x) {
  const size_t index = checkedIndex(x);
  if (arrayIn(x).packing() == Packing::Counted) makeUnique(x.runtime(), arrayIn(x).elements<Word>()[index]);
  return giveElement(x, index);
}

Flow op::setElement(Cursor& x) {
  requireNotIterating(arrayIn(x));
  const size_t index = checkedIndex(x);
  const Value element = elementIn(x, 2);
  requireStorableAs(x.runtime(), element.word(), arrayIn(x).type->element, x.inputType(0)->element);
  cvm::setElement(x.runtime(), arrayIn(x), index, element);
  return Flow::Next;
}

Flow op::append(Cursor& x) {
  Array& array = arrayIn(x);
  requireNotIterating(array);
  if (array.type->element == x.inputType(0)->element) {
    appendWord(x.runtime(), array, x.input(1));
    return Flow::Next;
  }
  const Value element = elementIn(x, 1);
  requireArgumentOf(x.runtime(), element.word(), array.type->element, x.inputType(0)->element);
  appendElement(x.runtime(), array, element);
  return Flow::Next;
}

}  // namespace cvm
