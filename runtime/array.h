// Arrays of both kinds. Elements are packed, in the form of the array's run-time element type.
//
// Functions that change an array need it to be unique (ownership.h). Those that take or give a Value use
// any form, so they are right whatever the static type through which the array is seen.
#pragma once

#include "runtime/runtime.h"

namespace cvm {

enum class Packing : uint8_t { Int8, UInt8, Int16, UInt16, Int32, UInt32, Raw64, Counted };

Packing packingOf(const Type* element);

constexpr size_t elementSize(Packing packing) {
  return packing == Packing::Counted ? sizeof(Word) : size_t{1} << (static_cast<unsigned>(packing) / 2);
}

/// Elements lie in a block with room at both ends, so that either end can grow or shrink in constant time:
///
///   block()   data          data + length   data + capacity
///   | slack   | elements    | room          |
struct Array : Container {
  static constexpr size_t kLongest = UINT32_MAX;

  void* data;         // The block follows the header until the array outgrows its first allocation.
  uint64_t length;    // Zero in a paged array, whose `data` is its ArrayPages.
  uint32_t capacity;  // Always zero for `[Never]`, so that appending to one takes the checked path.
  uint32_t slack;

  Packing packing() const { return static_cast<Packing>(detail); }
  bool hasInlineData() const { return (flags & kOwnsData) == 0; }
  char* block() const { return static_cast<char*>(data) - slack * elementSize(packing()); }
  size_t blockBytes() const { return (size_t{slack} + capacity) * elementSize(packing()); }
  template <class T>
  std::span<T> elements() const {
    return {static_cast<T*>(data), length};
  }

  /// Moves the start of the array within its block, with no regard to the elements that come or go.
  void moveStart(int64_t count, size_t size) {
    data = static_cast<char*>(data) + count * static_cast<int64_t>(size);
    length -= count;
    capacity -= count;
    slack += count;
  }

  /// The element in the form of the element type, borrowed.
  Word load(size_t index) const;
  /// Overwrites an element with no regard to counts.
  void store(size_t index, Word word);
};

/// Where an element is: in the array itself, or in a leaf of a paged one.
struct ElementPlace {
  Array& leaf;
  size_t index;

  Word word() const { return leaf.load(index); }
};

size_t lengthOf(const Array& array);
ElementPlace placeOf(const Array& array, size_t index, Lookup lookup = Lookup::ToRead);

/// An empty array of `type` with room for `capacity` elements.
Value makeArray(Runtime& runtime, const Type* type, size_t capacity = 0);
/// The same, with its elements in a block of their own.
Value makeArrayWithBlock(Runtime& runtime, const Type* type, size_t capacity);
Value makeByteArray(Runtime& runtime, std::span<const uint8_t> bytes);

/// The index that a tagged integer names. Aborts unless it is below `bound`.
size_t checkIndex(Word index, const Array& array, size_t bound);

/// An alias of an element; pass it through `transfer` to keep it.
Value elementAt(Runtime& runtime, const Array& array, size_t index);

// These abort with `container-mutation` if the run-time element type does not admit the value.
void setElement(Runtime& runtime, Array& array, size_t index, const Value& element);
void insertElement(Runtime& runtime, Array& array, size_t index, const Value& element);
void appendElement(Runtime& runtime, Array& array, const Value& element);
/// Appends copies of `source[begin, end)`. The two arrays may be the same.
void appendElements(Runtime& runtime, Array& array, const Array& source, size_t begin, size_t end);

/// `left.concat(right)`. If `left` is the only count of its array, that is appended to in place, so pass it
/// by move when it is dead.
Value concatenate(Runtime& runtime, Value left, const Array& right);
/// Aborts unless every element of `source` could be appended to `array`.
void requireAppendable(Runtime& runtime, const Array& array, const Array& source);

// These take a borrowed word that is already an instance of the element type, and in its form.
void appendWord(Runtime& runtime, Array& array, Word word);
void insertWord(Runtime& runtime, Array& array, size_t index, Word word);

/// Removes an element, and hands its count to the caller.
[[nodiscard]] Word removeWord(Runtime& runtime, Array& array, size_t index);
/// Removes an element and transfers it to the caller.
Value removeElement(Runtime& runtime, Array& array, size_t index);

}  // namespace cvm
