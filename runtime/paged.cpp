// What a paged container does whatever holds its pages.
#include "runtime/paged.h"

#include <cassert>

#include "runtime/abort.h"
#include "runtime/entry_cursor.h"
#include "runtime/ownership.h"

namespace cvm {
namespace {

Dictionary* addedTo(Runtime& runtime, const Dictionary& dictionary, Lookup lookup) {
  Value& added = pagesOf(dictionary).added;
  if (added.isNil()) return nullptr;
  if (lookup == Lookup::ToWrite) makeUnique(runtime, added.place());
  return &added.as<Dictionary>();
}

Value unpagedArray(Runtime& runtime, const Array& array) {
  const size_t length = lengthOf(array);
  runtime.meter.chargeBytes(length * elementSize(array.packing()));
  Value flat = makeArrayWithBlock(runtime, array.type, length);
  for (size_t index = 0; index < length; ++index)
    appendWord(runtime, flat.as<Array>(), placeOf(array, index).word());
  return flat;
}

Value unpagedDictionary(Runtime& runtime, Dictionary& dictionary) {
  Value flat = makeDictionary(runtime, dictionary.type);
  forEachEntry(runtime, dictionary, [&](const Dictionary::Entry& entry) {
    const Word repeated = putWord(runtime, flat.as<Dictionary>(), entry.key, entry.value);
    if (!dictionary.hasRawValues()) release(repeated);  // Only a damaged ledger has a key twice.
  });
  return flat;
}

}  // namespace

Pages& pagesOf(const Container& container) {
  assert(container.isPaged());
  if (container.kind == ObjectKind::Array) return pagesOf(static_cast<const Array&>(container));
  return pagesOf(static_cast<const Dictionary&>(container));
}

Value makePagedArray(Runtime& runtime, const Type* type, std::unique_ptr<ArrayPages> pages) {
  Value value = makeArray(runtime, type);
  value.as<Array>().flags |= Object::kPaged | Object::kOwnsData;
  value.as<Array>().data = pages.release();
  return value;
}

Value makePagedDictionary(Runtime& runtime, const Type* type, std::unique_ptr<DictionaryPages> pages,
                          size_t length) {
  Value value = makeDictionary(runtime, type);
  auto& dictionary = value.as<Dictionary>();
  dictionary.flags |= Object::kPaged;
  dictionary.pages = pages.release();
  dictionary.length = static_cast<uint32_t>(length);
  return value;
}

Value unpaged(Runtime& runtime, Word word) {
  if (!isObject(word) || !toObject(word)->isContainer() || !toObject(word)->isPaged())
    return Value::share(word);
  if (toObject(word)->kind == ObjectKind::Array) return unpagedArray(runtime, *toObject<Array>(word));
  return unpagedDictionary(runtime, *toObject<Dictionary>(word));
}

void abandonPages(Container& container) noexcept {
  const std::unique_ptr<Pages> pages(&pagesOf(container));
  container.flags &= ~(Object::kPaged | Object::kOwnsData);
  if (container.kind == ObjectKind::Array) {
    auto& array = static_cast<Array&>(container);
    array.data = &array + 1;
  } else {
    auto& dictionary = static_cast<Dictionary&>(container);
    dictionary.entries = nullptr;
    dictionary.length = 0;
  }
}

void replacePages(Container& container, Value contents) noexcept {
  const Value flat = std::move(contents);
  assert(flat.as<Object>().count == 1 && flat.as<Object>().kind == container.kind);
  abandonPages(container);
  if (container.kind == ObjectKind::Dictionary) {
    auto& dictionary = static_cast<Dictionary&>(container);
    auto& source = flat.as<Dictionary>();
    std::swap(dictionary.entries, source.entries);
    std::swap(dictionary.buckets, source.buckets);
    for (const auto number : {&Dictionary::mask, &Dictionary::capacity, &Dictionary::first, &Dictionary::used,
                              &Dictionary::length})
      std::swap(dictionary.*number, source.*number);
  } else if (auto& source = flat.as<Array>(); !source.hasInlineData()) {
    auto& array = static_cast<Array&>(container);
    array.flags |= Object::kOwnsData;
    source.flags &= ~Object::kOwnsData;
    array.data = source.data;
    std::swap(array.length, source.length);
    std::swap(array.capacity, source.capacity);
    std::swap(array.slack, source.slack);
  }
}

Dictionary::Entry* findPaged(Runtime& runtime, const Dictionary& dictionary, Word key, Lookup lookup) {
  if (const Dictionary* added = addedTo(runtime, dictionary, lookup)) {
    if (Dictionary::Entry* entry = findWord(runtime, *added, key)) return entry;
  }
  return pagesOf(dictionary).findStored(key, lookup);
}

Word putPaged(Runtime& runtime, Dictionary& dictionary, Word key, Word value) {
  if (Dictionary::Entry* entry = findPaged(runtime, dictionary, key, Lookup::ToWrite))
    return std::exchange(entry->value, dictionary.hasRawValues() ? value : retain(value));
  if (dictionary.length >= Dictionary::kLongest) raise(AbortCode::MemoryLimit, "the dictionary is too large");
  Value& added = pagesOf(dictionary).added;
  if (added.isNil()) added = makeDictionary(runtime, dictionary.type);
  const Word absent = putWord(runtime, added.as<Dictionary>(), key, value);
  ++dictionary.length;
  return absent;
}

Word removePaged(Runtime& runtime, Dictionary& dictionary, Word key) {
  Dictionary* added = addedTo(runtime, dictionary, Lookup::ToWrite);
  Word value = added != nullptr ? removeWord(runtime, *added, key) : kAbsent;
  if (value == kAbsent) value = pagesOf(dictionary).removeStored(key);
  if (value != kAbsent) --dictionary.length;
  return value;
}

}  // namespace cvm
