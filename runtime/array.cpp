// A short array's elements follow its header. A longer one's have a block of their own, which
// doubles at the end that has run out.
#include "runtime/array.h"

#include <algorithm>
#include <cstring>

#include "runtime/abort.h"
#include "runtime/boxing.h"
#include "runtime/conformance.h"
#include "runtime/ownership.h"
#include "runtime/paged.h"

namespace cvm {
namespace {

constexpr size_t kLargestInlineBytes = 512;
constexpr size_t kSmallestGrowth = 4;

void requireLength(size_t length) {
  if (length > Array::kLongest) raise(AbortCode::MemoryLimit, "the array is too long");
}

char* addressOf(const Array& array, size_t index) {
  return static_cast<char*>(array.data) + index * elementSize(array.packing());
}

/// Moves the elements to a block with the given slack before them, and `capacity` from their start.
void relocate(Runtime& runtime, Array& array, size_t slack, size_t capacity) {
  const size_t size = elementSize(array.packing());
  const size_t bytes = (slack + capacity) * size;
  if (!array.hasInlineData() && slack == 0 && array.slack == 0) {
    array.data = runtime.heap.reallocate(array.data, array.blockBytes(), bytes);
  } else {
    char* data = static_cast<char*>(runtime.heap.allocate(bytes)) + slack * size;
    std::memcpy(data, array.data, array.length * size);
    if (!array.hasInlineData()) runtime.heap.deallocate(array.block(), array.blockBytes());
    array.data = data;
  }
  array.flags |= Object::kOwnsData;
  array.slack = static_cast<uint32_t>(slack);
  array.capacity = static_cast<uint32_t>(capacity);
}

/// The room to leave at an end that has run out. It is in proportion to the elements that must be moved.
size_t growthOf(const Array& array) {
  return std::min(std::max<size_t>(array.length, kSmallestGrowth), Array::kLongest - array.length);
}

void growAtEnd(Runtime& runtime, Array& array, size_t more) {
  if (array.type->element->is(TypeKind::Never)) return;
  requireLength(array.length + more);
  const size_t capacity = array.length + std::max(more, growthOf(array));
  // A queue leaves its slack behind it. What an array that grows at both ends has there is worth keeping.
  const size_t slack =
      array.slack < array.length ? std::min<size_t>(array.slack, Array::kLongest - capacity) : 0;
  if (slack != 0 || size_t{array.slack} + array.capacity < capacity)
    return relocate(runtime, array, slack, capacity);
  array.data = std::memmove(array.block(), array.data, array.length * elementSize(array.packing()));
  array.capacity += std::exchange(array.slack, 0);
}

void makeRoom(Runtime& runtime, Array& array, size_t more) {
  if (more > array.capacity - array.length) growAtEnd(runtime, array, more);
}

void makeRoomAtStart(Runtime& runtime, Array& array) {
  if (array.slack != 0) return;
  requireLength(array.length + 1);
  const size_t slack = growthOf(array);
  const size_t room =
      std::min({array.capacity - array.length, slack, Array::kLongest - array.length - slack});
  relocate(runtime, array, slack, array.length + room);
}

/// Whether there are fewer elements to move before `index` than from it on. Moving a few costs next to
/// nothing, so a short array does not give up its room at the end for that.
bool isNearerStart(const Array& array, size_t index) { return 2 * index + kSmallestGrowth < array.length; }

/// The value as a borrowed word in the form of the array's elements.
Word admit(Runtime& runtime, const Array& array, const Value& element) {
  requireNotIterating(array);
  requireStorableAs(runtime, element.word(), array.type->element);
  return unbox(runtime, element.word(), array.type->element);
}

void storeCounted(Array& array, size_t index, Word word) {
  array.store(index, array.packing() == Packing::Counted ? retain(word) : word);
}

[[gnu::noinline]] void insertPaged(Runtime& runtime, Array& array, size_t index, Word word) {
  requireLength(lengthOf(array) + 1);
  const ElementPlace place = placeOf(array, index, Lookup::ToWrite);
  insertWord(runtime, place.leaf, place.index, word);
  pagesOf(array).noteResize(1);
}

[[gnu::noinline]] Word removePaged(Runtime& runtime, Array& array, size_t index) {
  const ElementPlace place = placeOf(array, index, Lookup::ToWrite);
  const Word word = removeWord(runtime, place.leaf, place.index);
  pagesOf(array).noteResize(-1);
  return word;
}

}  // namespace

size_t lengthOf(const Array& array) { return array.isPaged() ? pagesOf(array).length() : array.length; }

ElementPlace placeOf(const Array& array, size_t index, Lookup lookup) {
  return array.isPaged() ? pagesOf(array).find(index, lookup)
                         : ElementPlace{const_cast<Array&>(array), index};
}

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
  requireLength(capacity);
  const size_t bytes = capacity * elementSize(packing);
  const bool isInline = bytes <= kLargestInlineBytes;
  auto* array = runtime.heap.make<Array>(ObjectKind::Array, type, isInline ? bytes : 0);
  array->detail = static_cast<uint8_t>(packing);
  array->anchor = nullptr;
  array->data = array + 1;
  array->length = 0;
  array->capacity = isInline ? static_cast<uint32_t>(capacity) : 0;
  array->slack = 0;
  Value value = Value::adopt(array);
  if (!isInline) relocate(runtime, *array, 0, capacity);
  return value;
}

Value makeArrayWithBlock(Runtime& runtime, const Type* type, size_t capacity) {
  Value value = makeArray(runtime, type);
  if (capacity != 0) relocate(runtime, value.as<Array>(), 0, capacity);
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

size_t checkIndex(Word index, const Array& array, size_t bound) {
  if (!isSmall(index)) raise(AbortCode::Overflow, "the index does not fit in a machine word");
  if (static_cast<uint64_t>(smallValue(index)) < bound) return static_cast<size_t>(smallValue(index));
  raise(AbortCode::ArrayIndexOutOfBounds,
        std::to_string(smallValue(index)) + ", but size is " + std::to_string(lengthOf(array)));
}

Value elementAt(Runtime& runtime, const Array& array, size_t index) {
  return box(runtime, placeOf(array, index).word(), array.type->element);
}

void setElement(Runtime& runtime, Array& array, size_t index, const Value& element) {
  const Word word = admit(runtime, array, element);
  const ElementPlace place = placeOf(array, index, Lookup::ToWrite);
  const Word old = place.word();
  storeCounted(place.leaf, place.index, word);
  if (array.packing() == Packing::Counted) release(old);
}

void insertElement(Runtime& runtime, Array& array, size_t index, const Value& element) {
  insertWord(runtime, array, index, admit(runtime, array, element));
}

void appendElement(Runtime& runtime, Array& array, const Value& element) {
  appendWord(runtime, array, admit(runtime, array, element));
}

void appendElements(Runtime& runtime, Array& array, const Array& source, size_t begin, size_t end) {
  requireNotIterating(array);
  const size_t count = end - begin;
  runtime.meter.chargeBytes(count * elementSize(source.packing()));
  if (!array.isPaged()) makeRoom(runtime, array, count);
  if (array.type->element != source.type->element || array.isPaged() || source.isPaged()) {
    for (size_t index = begin; index < end; ++index) {
      appendElement(runtime, array, transfer(runtime, elementAt(runtime, source, index).word()));
    }
  } else if (array.packing() == Packing::Counted) {
    Word* out = static_cast<Word*>(array.data) + array.length;
    for (const Word element : source.elements<Word>().subspan(begin, count)) {
      *out++ = transfer(runtime, element).take();
      ++array.length;
    }
  } else {
    std::memcpy(addressOf(array, array.length), addressOf(source, begin),
                count * elementSize(array.packing()));
    array.length += count;
  }
}

void requireAppendable(Runtime& runtime, const Array& array, const Array& source) {
  if (isSubtype(source.type->element, array.type->element)) return;
  for (size_t index = 0; index < lengthOf(source); ++index) {
    const Value element = elementAt(runtime, source, index);
    requireArgumentOf(runtime, element.word(), array.type->element, source.type->element);
  }
}

Value concatenate(Runtime& runtime, Value left, const Array& right) {
  auto& first = left.as<Array>();
  requireAppendable(runtime, first, right);
  const bool isReusable = first.count == 1 && !isReferenced(first);
  const size_t length = lengthOf(first);
  Value joined = isReusable ? std::move(left) : makeArray(runtime, first.type, length + lengthOf(right));
  if (!isReusable) appendElements(runtime, joined.as<Array>(), first, 0, length);
  appendElements(runtime, joined.as<Array>(), right, 0, lengthOf(right));
  return joined;
}

void appendWord(Runtime& runtime, Array& array, Word word) {
  if (array.isPaged()) return insertPaged(runtime, array, lengthOf(array), word);
  makeRoom(runtime, array, 1);
  storeCounted(array, array.length++, word);
}

void insertWord(Runtime& runtime, Array& array, size_t index, Word word) {
  if (array.isPaged()) return insertPaged(runtime, array, index, word);
  const size_t size = elementSize(array.packing());
  if (isNearerStart(array, index)) {
    runtime.meter.chargeBytes(index * size);
    makeRoomAtStart(runtime, array);
    array.moveStart(-1, size);
    std::memmove(array.data, addressOf(array, 1), index * size);
  } else {
    const size_t movedBytes = (array.length - index) * size;
    runtime.meter.chargeBytes(movedBytes);
    makeRoom(runtime, array, 1);
    std::memmove(addressOf(array, index + 1), addressOf(array, index), movedBytes);
    ++array.length;
  }
  storeCounted(array, index, word);
}

Word removeWord(Runtime& runtime, Array& array, size_t index) {
  requireNotIterating(array);
  if (array.isPaged()) return removePaged(runtime, array, index);
  const size_t size = elementSize(array.packing());
  const size_t following = array.length - index - 1;
  runtime.meter.chargeBytes(std::min(index, following) * size);
  const Word word = array.load(index);
  if (index < following) {
    std::memmove(addressOf(array, 1), array.data, index * size);
    array.moveStart(1, size);
  } else {
    std::memmove(addressOf(array, index), addressOf(array, index + 1), following * size);
    --array.length;
  }
  return word;
}

Value removeElement(Runtime& runtime, Array& array, size_t index) {
  requireNotIterating(array);
  Value element = transfer(runtime, elementAt(runtime, array, index).word());
  const Word word = removeWord(runtime, array, index);
  if (array.packing() == Packing::Counted) release(word);
  return element;
}

}  // namespace cvm
