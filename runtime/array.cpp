// A short array's elements follow its header. A longer one's have a block of their own, which doubles.
#include "runtime/array.h"

#include <algorithm>
#include <cstring>

#include "runtime/abort.h"
#include "runtime/boxing.h"
#include "runtime/conformance.h"
#include "runtime/ownership.h"

namespace cvm {
namespace {

constexpr size_t kLargestInlineBytes = 512;
constexpr size_t kSmallestGrowth = 4;

size_t bytesFor(Runtime& runtime, size_t capacity, Packing packing) {
  size_t bytes = 0;
  if (__builtin_mul_overflow(capacity, elementSize(packing), &bytes)) runtime.heap.require(SIZE_MAX);
  return bytes;
}

char* addressOf(const Array& array, size_t index) {
  return static_cast<char*>(array.data) + index * elementSize(array.packing());
}

void makeRoom(Runtime& runtime, Array& array, size_t more) {
  if (more <= array.capacity - array.length) return;
  reserve(runtime, array, std::max({array.length + more, array.capacity * 2, kSmallestGrowth}));
}

/// The value as a borrowed word in the form of the array's elements.
Word admit(Runtime& runtime, const Array& array, const Value& element) {
  requireNotIterating(array);
  requireStorableAs(runtime, element.word(), array.type->element);
  return unbox(element.word(), array.type->element);
}

void storeCounted(Array& array, size_t index, Word word) {
  array.store(index, array.packing() == Packing::Counted ? retain(word) : word);
}

}  // namespace

Packing packingOf(const Type* element) {
  switch (element->kind) {
    case TypeKind::Int8: return Packing::Int8;
    case TypeKind::Bool:
    case TypeKind::UInt8:
    case TypeKind::Word8: return Packing::UInt8;
    case TypeKind::Int16: return Packing::Int16;
    case TypeKind::UInt16:
    case TypeKind::Word16: return Packing::UInt16;
    case TypeKind::Int32: return Packing::Int32;
    case TypeKind::UInt32:
    case TypeKind::Word32: return Packing::UInt32;
    default: return element->form == Form::Raw ? Packing::Raw64 : Packing::Counted;
  }
}

Word Array::load(size_t index) const {
  switch (packing()) {
    case Packing::Int8: return static_cast<Word>(int64_t{elements<int8_t>()[index]});
    case Packing::UInt8: return elements<uint8_t>()[index];
    case Packing::Int16: return static_cast<Word>(int64_t{elements<int16_t>()[index]});
    case Packing::UInt16: return elements<uint16_t>()[index];
    case Packing::Int32: return static_cast<Word>(int64_t{elements<int32_t>()[index]});
    case Packing::UInt32: return elements<uint32_t>()[index];
    default: return elements<Word>()[index];
  }
}

void Array::store(size_t index, Word word) {
  switch (elementSize(packing())) {
    case 1: static_cast<uint8_t*>(data)[index] = static_cast<uint8_t>(word); break;
    case 2: static_cast<uint16_t*>(data)[index] = static_cast<uint16_t>(word); break;
    case 4: static_cast<uint32_t*>(data)[index] = static_cast<uint32_t>(word); break;
    default: static_cast<Word*>(data)[index] = word;
  }
}

Value makeArray(Runtime& runtime, const Type* type, size_t capacity) {
  const Packing packing = packingOf(type->element);
  if (type->element->is(TypeKind::Never)) capacity = 0;
  const size_t bytes = bytesFor(runtime, capacity, packing);
  const bool isInline = bytes <= kLargestInlineBytes;
  auto* array = runtime.heap.make<Array>(ObjectKind::Array, type, isInline ? bytes : 0);
  array->detail = static_cast<uint8_t>(packing);
  array->anchor = nullptr;
  array->data = array + 1;
  array->length = 0;
  array->capacity = isInline ? capacity : 0;
  Value value = Value::adopt(array);
  if (!isInline) reserve(runtime, *array, capacity);
  return value;
}

Value makeByteArray(Runtime& runtime, std::span<const uint8_t> bytes) {
  runtime.meter.chargeBytes(bytes.size());
  Value value = makeArray(runtime, runtime.types.array(primitive(TypeKind::UInt8)), bytes.size());
  auto& array = value.as<Array>();
  std::copy(bytes.begin(), bytes.end(), static_cast<uint8_t*>(array.data));
  array.length = bytes.size();
  return value;
}

void reserve(Runtime& runtime, Array& array, size_t capacity) {
  if (capacity <= array.capacity || array.type->element->is(TypeKind::Never)) return;
  const size_t bytes = bytesFor(runtime, capacity, array.packing());
  const size_t oldBytes = array.capacity * elementSize(array.packing());
  array.data = array.hasInlineData() ? std::memcpy(runtime.heap.allocate(bytes), array.data, oldBytes)
                                     : runtime.heap.reallocate(array.data, oldBytes, bytes);
  array.flags |= Object::kOwnsData;
  array.capacity = capacity;
}

size_t checkIndex(Word index, const Array& array, size_t bound) {
  if (!isSmall(index)) raise(AbortCode::Overflow, "the index does not fit in a machine word");
  if (static_cast<uint64_t>(smallValue(index)) < bound) return static_cast<size_t>(smallValue(index));
  raise(AbortCode::ArrayIndexOutOfBounds,
        std::to_string(smallValue(index)) + ", but size is " + std::to_string(array.length));
}

Value elementAt(Runtime& runtime, const Array& array, size_t index) {
  return box(runtime, array.load(index), array.type->element);
}

void setElement(Runtime& runtime, Array& array, size_t index, const Value& element) {
  const Word word = admit(runtime, array, element);
  const Word old = array.load(index);
  storeCounted(array, index, word);
  if (array.packing() == Packing::Counted) release(old);
}

void insertElement(Runtime& runtime, Array& array, size_t index, const Value& element) {
  const Word word = admit(runtime, array, element);
  const size_t movedBytes = (array.length - index) * elementSize(array.packing());
  runtime.meter.chargeBytes(movedBytes);
  makeRoom(runtime, array, 1);
  std::memmove(addressOf(array, index + 1), addressOf(array, index), movedBytes);
  ++array.length;
  storeCounted(array, index, word);
}

void appendElement(Runtime& runtime, Array& array, const Value& element) {
  appendWord(runtime, array, admit(runtime, array, element));
}

void appendElements(Runtime& runtime, Array& array, const Array& source, size_t begin, size_t end) {
  requireNotIterating(array);
  const size_t count = end - begin;
  runtime.meter.chargeBytes(count * elementSize(source.packing()));
  makeRoom(runtime, array, count);
  if (array.type->element != source.type->element) {
    for (size_t index = begin; index < end; ++index) {
      appendElement(runtime, array, transfer(runtime, elementAt(runtime, source, index).word()));
    }
  } else if (array.packing() == Packing::Counted) {
    for (size_t index = begin; index < end; ++index) {
      const Word element = transfer(runtime, source.elements<Word>()[index]).take();
      static_cast<Word*>(array.data)[array.length++] = element;
    }
  } else {
    std::memcpy(addressOf(array, array.length), addressOf(source, begin),
                count * elementSize(array.packing()));
    array.length += count;
  }
}

void appendWord(Runtime& runtime, Array& array, Word word) {
  makeRoom(runtime, array, 1);
  storeCounted(array, array.length++, word);
}

Value removeElement(Runtime& runtime, Array& array, size_t index) {
  requireNotIterating(array);
  const size_t movedBytes = (array.length - index - 1) * elementSize(array.packing());
  runtime.meter.chargeBytes(movedBytes);
  Value element = transfer(runtime, elementAt(runtime, array, index).word());
  if (array.packing() == Packing::Counted) release(array.load(index));
  std::memmove(addressOf(array, index), addressOf(array, index + 1), movedBytes);
  --array.length;
  return element;
}

}  // namespace cvm
