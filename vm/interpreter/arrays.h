// Arrays. The array is in `b`, the index in `c`, and the element that is loaded or stored in `a`.
//
// `type` is the array's static type. Its run-time type may be a subtype: where the elements of that could be
// packed differently, or could refuse a value, an operation first checks that the two are the same.
#pragma once

#include <bit>

#include "runtime/array.h"
#include "vm/interpreter/values.h"

namespace cvm::op {

/// The C++ type as which elements are packed.
template <Packing kPacking>
using Packed =
    std::tuple_element_t<static_cast<size_t>(kPacking),
                         std::tuple<int8_t, uint8_t, int16_t, uint16_t, int32_t, uint32_t, Word, Word>>;

template <Packing kPacking>
CVM_INLINE Packed<kPacking>& placeIn(const Array& array, uint64_t index) {
  return static_cast<Packed<kPacking>*>(array.data)[index];
}

/// Extended to a word according to its sign.
template <Packing kPacking>
CVM_INLINE Word wordIn(const Array& array, uint64_t index) {
  return static_cast<Word>(int64_t(placeIn<kPacking>(array, index)));
}

/// Untags an index. A BigInt or a negative number becomes larger than any length.
template <From kFrom>
CVM_INLINE uint64_t indexIn(const Cursor& x) {
  return kFrom == From::Immediate ? x.pc->c : std::rotr(x.operand<kFrom>(x.pc->c), 1);
}

CVM_INLINE bool isIterating(const Container& container) {
  return (container.flags & Object::kIterating) != 0;
}

// None of these consumes its inputs.
Flow arrayLength(Cursor& x);
Flow getElement(Cursor& x);
Flow getElementUnique(Cursor& x);
Flow setElement(Cursor& x);
Flow append(Cursor& x);
Flow removeFirst(Cursor& x);
Flow removeLast(Cursor& x);

/// Runs general code that borrows the value in `a`, for an operation that was handed its count.
template <Flow (*kGeneral)(Cursor&), Counting kCounting>
Flow consuming(Cursor& x) {
  kGeneral(x);
  return kCounting == Counting::None ? x.drop(x.a()) : Flow::Next;
}

struct NewArray : Plain<StepKind::NewArray> {
  static Flow general(Cursor& x);
};

/// An array of `c` words in a block of the size class `b`. The steps that follow must set them all.
template <Packing kPacking>
struct AllocateArray
    : Is<StepKind::AllocateArray, Fields{Result, Literal, Literal, Literal, KnownType}, kPacking> {
  CVM_INLINE static Flow give(Cursor& x, void* block) {
    auto* array = static_cast<Array*>(block);
    static_cast<Object&>(*array) = {1, ObjectKind::Array, 0, uint8_t(x.pc->b), uint8_t(kPacking), x.pc->type};
    array->anchor = nullptr;
    array->data = array + 1;
    array->length = x.pc->c;
    array->capacity = x.pc->d;
    array->slack = 0;
    return x.give(toWord(array));
  }
  CVM_INLINE static Flow fast(Cursor& x) {
    void* block = x.runtime().heap.tryAllocate(x.pc->b);
    return block != nullptr ? give(x, block) : Flow::General;
  }
  static Flow general(Cursor& x) {
    return give(x, x.runtime().heap.allocate(sizeof(Array) + x.pc->d * sizeof(Word)));
  }
};

/// Sets word `c` of the array that has just been allocated, and is in the accumulator.
template <Counting kCounting>
struct InitializeElement : Is<StepKind::InitializeElement, Fields{Input, Unused, Literal}, kCounting> {
  CVM_INLINE static Flow fast(Cursor& x) {
    trailing<Word>(toObject<Array>(x.accumulator))[x.pc->c] = counted<kCounting>(x.a());
    return Flow::Next;
  }
};

struct NewArrayLike : Plain<StepKind::NewArrayLike> {
  static Flow general(Cursor& x);
};

template <From kFrom>
struct ArrayLength : Is<StepKind::ArrayLength, kUnary, kFrom> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const auto& array = *toObject<Array>(x.operand<kFrom>(x.pc->b));
    if (array.length == 0 && array.isPaged()) [[unlikely]]
      return Flow::General;
    return x.give(array.length << 1);
  }
  static constexpr auto general = arrayLength;
};

template <Packing kPacking, From kArray, From kIndex, Counting kCounting = Counting::None,
          bool kChecksType = false>
struct GetElement : Is<StepKind::GetElement, Fields{Result, First, Second, SiteIndex, KnownType}, kPacking,
                       kArray, kIndex, kCounting, kChecksType> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const auto& array = *toObject<Array>(x.operand<kArray>(x.pc->b));
    const uint64_t index = indexIn<kIndex>(x);
    if (index >= array.length || (kChecksType && array.type != x.pc->type)) return Flow::General;
    return x.give(counted<kCounting>(wordIn<kPacking>(array, index)));
  }
  static constexpr auto general = getElement;
};

template <Counting kCounting>
struct GetElementUnique : Is<StepKind::GetElementUnique, kWithSite, kCounting> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const auto& array = *toObject<Array>(x.b());
    const uint64_t index = indexIn<From::Slot>(x);
    if (index >= array.length || array.type != x.pc->type) return Flow::General;
    const Word element = wordIn<Packing::Counted>(array, index);
    return isPlainlyUnique(element) ? x.give(counted<kCounting>(element)) : Flow::General;
  }
  static constexpr auto general = getElementUnique;
};

constexpr Fields kStoringElement{First, Input, Input, SiteIndex, KnownType};

/// For raw elements, and with `Packing::Counted` for tagged ones. None of their types has a subtype.
template <Packing kPacking, From kValue>
struct SetScalarElement : Is<StepKind::SetElement, kStoringElement, kPacking, kValue> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const auto& array = *toObject<Array>(x.b());
    const uint64_t index = indexIn<From::Slot>(x);
    const Word value = x.operand<kValue>(x.pc->a);
    if (index >= array.length || isIterating(array)) return Flow::General;
    auto& place = placeIn<kPacking>(array, index);
    if (kPacking == Packing::Counted && !isSmall(place | value)) return Flow::General;
    place = static_cast<Packed<kPacking>>(value);
    return Flow::Next;
  }
  static constexpr auto general = setElement;
};

/// For boxed elements and optionals. `kPacking` is `Raw64` or `Counted`.
template <Packing kPacking, Counting kCounting>
struct SetCheckedElement : Is<StepKind::SetElement, kStoringElement, kPacking, kCounting, true> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const auto& array = *toObject<Array>(x.b());
    const uint64_t index = indexIn<From::Slot>(x);
    if (index >= array.length || isIterating(array) || array.type != x.pc->type) return Flow::General;
    const Word old = std::exchange(placeIn<kPacking>(array, index), counted<kCounting>(x.a()));
    return kPacking == Packing::Counted ? x.drop(old) : Flow::Next;
  }
  static constexpr auto general =
      kPacking == Packing::Counted ? consuming<setElement, kCounting> : setElement;
};

template <Packing kPacking, Counting kCounting = Counting::None, bool kChecksType = false>
struct Append : Is<StepKind::Append, kStoringElement, kPacking, kCounting, kChecksType> {
  CVM_INLINE static Flow fast(Cursor& x) {
    auto& array = *toObject<Array>(x.b());
    const uint64_t length = array.length;
    if (length == array.capacity || isIterating(array) || (kChecksType && array.type != x.pc->type))
      return Flow::General;
    array.length = length + 1;
    placeIn<kPacking>(array, length) = static_cast<Packed<kPacking>>(counted<kCounting>(x.a()));
    return Flow::Next;
  }
  static constexpr auto general = kPacking == Packing::Counted ? consuming<append, kCounting> : append;
};

/// `kIsOwned` says that the result's register takes over the count that the array had.
template <Packing kPacking, bool kIsFirst, bool kIsOwned>
struct RemoveAtEnd
    : Is<kIsFirst ? StepKind::RemoveFirst : StepKind::RemoveLast, kWithSite, kPacking, kIsOwned> {
  CVM_INLINE static Flow fast(Cursor& x) {
    auto& array = *toObject<Array>(x.b());
    if (array.length == 0 || isIterating(array) || array.type != x.pc->type) return Flow::General;
    const Word element = wordIn<kPacking>(array, kIsFirst ? 0 : array.length - 1);
    if (kPacking == Packing::Counted && (kIsOwned ? needsCare(element) : isObject(element)))
      return Flow::General;
    if constexpr (kIsFirst) {
      array.moveStart(1, elementSize(kPacking));
    } else {
      --array.length;
    }
    return x.give(element);
  }
  static constexpr auto general = kIsFirst ? removeFirst : removeLast;
};

struct InsertElement : Plain<StepKind::InsertElement> {
  static Flow general(Cursor& x);
};

struct RemoveElement : Plain<StepKind::RemoveElement> {
  static Flow general(Cursor& x);
};

Flow joinArrays(Cursor& x, Value left);

/// With `Counting::None` it is handed the count of the left array, and so can append in place.
template <Counting kCounting>
struct JoinArrays : Is<StepKind::JoinArrays, kWithSite, kCounting> {
  static Flow general(Cursor& x) { return joinArrays(x, Value::adopt(counted<kCounting>(x.b()))); }
};

}  // namespace cvm::op
