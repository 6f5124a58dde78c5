// Arrays. The array is in `b`, the index in `c`, and the element that is loaded or stored in `a`.
//
// `type` is the array's static type. Its run-time type may be a subtype: where the elements of that could be
// packed differently, or could refuse a value, an operation first checks that the two are the same.
#pragma once

#include <bit>

#include "runtime/array.h"
#include "vm/interpreter/values.h"

namespace cvm::op {

Flow newArray(Cursor& x);
Flow newArrayLike(Cursor& x);
Flow removeLast(Cursor& x);
// These four do not consume their inputs.
Flow getElement(Cursor& x);
Flow getElementUnique(Cursor& x);
Flow setElement(Cursor& x);
Flow append(Cursor& x);

/// Runs general code that borrows the value in `a`, for an operation that was handed its count.
template <Flow (*kGeneral)(Cursor&), Counting kCounting>
Flow consuming(Cursor& x) {
  kGeneral(x);
  return kCounting == Counting::None ? x.drop(x.a()) : Flow::Next;
}

/// Untags an index. A BigInt or a negative number becomes larger than any length.
template <From kFrom>
CVM_INLINE uint64_t indexIn(const Cursor& x) {
  return kFrom == From::Immediate ? x.pc->c : std::rotr(x.operand<kFrom>(x.pc->c), 1);
}

CVM_INLINE bool isIterating(const Container& container) {
  return (container.flags & Object::kIterating) != 0;
}

template <class Sized, From kFrom>
struct Length {
  CVM_INLINE static Flow fast(Cursor& x) {
    return x.give(Word{toObject<Sized>(x.operand<kFrom>(x.pc->b))->length} << 1);
  }
};

/// `Element` is the C++ type as which elements are packed.
template <class Element, From kArray, From kIndex, Counting kCounting = Counting::None,
          bool kChecksType = false>
struct GetElement {
  CVM_INLINE static Flow fast(Cursor& x) {
    const auto& array = *toObject<Array>(x.operand<kArray>(x.pc->b));
    const uint64_t index = indexIn<kIndex>(x);
    if (index >= array.length || (kChecksType && array.type != x.pc->type)) return Flow::General;
    return x.give(
        counted<kCounting>(static_cast<Word>(int64_t(static_cast<const Element*>(array.data)[index]))));
  }
  static constexpr auto general = getElement;
};

template <Counting kCounting>
struct GetElementUnique {
  CVM_INLINE static Flow fast(Cursor& x) {
    const auto& array = *toObject<Array>(x.b());
    const uint64_t index = indexIn<From::Slot>(x);
    if (index >= array.length || array.type != x.pc->type) return Flow::General;
    const Word element = static_cast<const Word*>(array.data)[index];
    return isPlainlyUnique(element) ? x.give(counted<kCounting>(element)) : Flow::General;
  }
  static constexpr auto general = getElementUnique;
};

/// For raw elements, and with `kIsTagged` for tagged ones.
template <class Element, From kValue, bool kIsTagged = false>
struct SetScalarElement {
  CVM_INLINE static Flow fast(Cursor& x) {
    const auto& array = *toObject<Array>(x.b());
    const uint64_t index = indexIn<From::Slot>(x);
    const Word value = x.operand<kValue>(x.pc->a);
    if (index >= array.length || isIterating(array)) return Flow::General;
    Element& place = static_cast<Element*>(array.data)[index];
    if (kIsTagged && !isSmall(place | value)) return Flow::General;
    place = static_cast<Element>(value);
    return Flow::Next;
  }
  static constexpr auto general = setElement;
};

template <Counting kCounting>
struct SetBoxedElement {
  CVM_INLINE static Flow fast(Cursor& x) {
    const auto& array = *toObject<Array>(x.b());
    const uint64_t index = indexIn<From::Slot>(x);
    if (index >= array.length || isIterating(array) || array.type != x.pc->type) return Flow::General;
    return x.drop(std::exchange(static_cast<Word*>(array.data)[index], counted<kCounting>(x.a())));
  }
  static constexpr auto general = consuming<setElement, kCounting>;
};

template <class Element, Counting kCounting = Counting::None, bool kIsBoxed = false>
struct Append {
  CVM_INLINE static Flow fast(Cursor& x) {
    auto& array = *toObject<Array>(x.b());
    const uint64_t length = array.length;
    if (length == array.capacity || isIterating(array) || (kIsBoxed && array.type != x.pc->type))
      return Flow::General;
    array.length = length + 1;
    static_cast<Element*>(array.data)[length] = static_cast<Element>(counted<kCounting>(x.a()));
    return Flow::Next;
  }
  static constexpr auto general = kIsBoxed ? consuming<append, kCounting> : append;
};

/// `Form::Tagged` stands for every element that its register does not count.
template <class Element, Form kForm>
struct RemoveLast {
  CVM_INLINE static Flow fast(Cursor& x) {
    auto& array = *toObject<Array>(x.b());
    if (array.length == 0 || isIterating(array) || array.type != x.pc->type) return Flow::General;
    const auto last = static_cast<Word>(int64_t(static_cast<const Element*>(array.data)[array.length - 1]));
    if (kForm != Form::Raw && isObject(last) && (kForm == Form::Tagged || needsCare(last)))
      return Flow::General;
    --array.length;
    return x.give(last);
  }
  static constexpr auto general = removeLast;
};

}  // namespace cvm::op
