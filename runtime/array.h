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

struct Array : Container {
  void* data;  // Follows the header until the array outgrows its first allocation.
  uint64_t length;
  uint64_t capacity;  // Always zero for `[Never]`, so that appending to one takes the checked path.

  Packing packing() const { return static_cast<Packing>(detail); }
  bool hasInlineData() const { return (flags & kOwnsData) == 0; }
  template <class T>
  std::span<T> elements() const {
    return {static_cast<T*>(data), length};
  }

  /// The element in the form of the element type, borrowed.
  Word load(size_t index) const;
  /// Overwrites an element with no regard to counts.
  void store(size_t index, Word word);
};

/// An empty array of `type` with room for `capacity` elements.
Value makeArray(Runtime& runtime, const Type* type, size_t capacity = 0);
Value makeByteArray(Runtime& runtime, std::span<const uint8_t> bytes);
void reserve(Runtime& runtime, Array& array, size_t capacity);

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

/// Appends a borrowed word that is already an instance of the element type, and in its form.
void appendWord(Runtime& runtime, Array& array, Word word);

/// Removes an element and transfers it to the caller.
Value removeElement(Runtime& runtime, Array& array, size_t index);

}  // namespace cvm
