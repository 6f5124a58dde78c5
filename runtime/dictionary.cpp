// Hashing, comparing keys, and growth. Removal shifts buckets back, so only the entries have gaps.
#include "runtime/dictionary.h"

#include <xxhash.h>

#include <algorithm>
#include <bit>

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/conformance.h"
#include "runtime/entry_cursor.h"
#include "runtime/ownership.h"
#include "runtime/paged.h"
#include "runtime/text/string.h"

namespace cvm {
namespace {

constexpr uint32_t kSmallestCapacity = 4;

/// What an empty dictionary probes, so that lookups need no test for it. Never written.
constexpr Dictionary::Bucket kNoBuckets{};

std::span<const uint64_t> limbsOf(const BigInt& number) {
  return {number.limbs(), static_cast<size_t>(std::abs(number.size))};
}

bool keysEqual(Word left, Word right) {
  if (left == right) return true;
  if (!isObject(left) || !isObject(right) || toObject(left)->type != toObject(right)->type) return false;
  switch (toObject(left)->kind) {
    case ObjectKind::String: return toObject<String>(left)->view() == toObject<String>(right)->view();
    case ObjectKind::RawBox: return toObject<RawBox>(left)->bits == toObject<RawBox>(right)->bits;
    case ObjectKind::BigInt: {
      const auto limbs = limbsOf(*toObject<BigInt>(left));
      return toObject<BigInt>(left)->size == toObject<BigInt>(right)->size &&
             std::equal(limbs.begin(), limbs.end(), toObject<BigInt>(right)->limbs());
    }
    case ObjectKind::TaggedBox:
    case ObjectKind::Path: return keysEqual((*toObject<Record>(left))[0], (*toObject<Record>(right))[0]);
    default: return false;
  }
}

uint32_t hashLimbs(Runtime& runtime, std::span<const uint64_t> limbs) {
  runtime.meter.chargeBytes(limbs.size_bytes());
  return static_cast<uint32_t>(XXH3_64bits_withSeed(limbs.data(), limbs.size_bytes(), runtime.hashSeed));
}

uint32_t hashKey(Runtime& runtime, Word key) {
  if (!isObject(key)) return hashBits(key, runtime.hashSeed);
  switch (toObject(key)->kind) {
    case ObjectKind::String: return hashOf(runtime, *toObject<String>(key));
    case ObjectKind::RawBox: return hashBits(toObject<RawBox>(key)->bits, runtime.hashSeed);
    case ObjectKind::BigInt: return hashLimbs(runtime, limbsOf(*toObject<BigInt>(key)));
    case ObjectKind::TaggedBox:
    case ObjectKind::Path: return hashKey(runtime, (*toObject<Record>(key))[0]);
    default: return hashBits(key, runtime.hashSeed);  // The case of an enum.
  }
}

/// Where a key is in a dictionary, or where it belongs.
struct Search {
  uint32_t hash;
  Dictionary::Bucket* bucket;

  Search(Runtime& runtime, const Dictionary& dictionary, Word key) {
    const bool isRaw = dictionary.hasRawKeys();
    hash = isRaw ? hashBits(key, runtime.hashSeed) : hashKey(runtime, key);
    bucket =
        dictionary.probe(hash, [=](Word other) { return key == other || (!isRaw && keysEqual(key, other)); });
  }
};

void allocateStorage(Runtime& runtime, Dictionary& dictionary, uint32_t capacity) {
  const size_t bytes = capacity * (sizeof(Dictionary::Entry) + 2 * sizeof(Dictionary::Bucket));
  runtime.meter.chargeBytes(bytes);
  dictionary.entries = static_cast<Dictionary::Entry*>(runtime.heap.allocate(bytes));
  dictionary.buckets = reinterpret_cast<Dictionary::Bucket*>(dictionary.entries + capacity);
  dictionary.capacity = capacity;
  dictionary.mask = 2 * capacity - 1;
}

/// Moves the entries to storage with room for half as many again, closing the gaps.
void rebuild(Runtime& runtime, Dictionary& dictionary) {
  if (dictionary.length > Dictionary::kLongest) raise(AbortCode::MemoryLimit, "the dictionary is too large");
  detachCursors(runtime, dictionary);
  const Dictionary old = dictionary;
  allocateStorage(runtime, dictionary,
                  std::max(kSmallestCapacity, std::bit_ceil(old.length + old.length / 2 + 1)));
  std::fill_n(dictionary.buckets, size_t{dictionary.mask} + 1, Dictionary::Bucket{});
  dictionary.first = dictionary.used = 0;
  for (Dictionary::Entry& entry : old.allEntries()) {
    if (!entry.isLive()) continue;
    dictionary.entries[dictionary.used++] = entry;
    entry.value = dictionary.used;  // Where it went, for the buckets below.
  }
  // Whether a bucket is in use cannot be predicted, so those that are move to the front without a branch.
  size_t filled = 0;
  for (size_t index = 0; old.length != 0 && index <= old.mask; ++index) {
    old.buckets[filled] = old.buckets[index];
    filled += old.buckets[index].entry != 0 ? 1 : 0;
  }
  for (const Dictionary::Bucket& bucket : std::span(old.buckets, filled)) {
    const auto entry = static_cast<uint32_t>(old.entries[bucket.entry - 1].value);
    *dictionary.probe(bucket.hash, [](Word) { return false; }) = {bucket.hash, entry};
  }
  if (old.capacity != 0) runtime.heap.deallocate(old.entries, old.storageBytes());
}

/// A value that the dictionary has let go of, or `kAbsent`, in any form.
Value formerValue(Runtime& runtime, const Dictionary& dictionary, Word value) {
  const Value owner = Value::adopt(dictionary.hasRawValues() ? kVoid : value);
  return value == kAbsent ? Value::adopt(kAbsent) : valueOf(runtime, dictionary, {.value = value});
}

/// An array of what `part` gives for each entry: a borrowed word in the form of `element`.
template <class Part>
Value collect(Runtime& runtime, const Dictionary& dictionary, const Type* element, Part part) {
  runtime.meter.chargeBytes(dictionary.isPaged() ? dictionary.length * sizeof(Dictionary::Entry)
                                                 : dictionary.allEntries().size_bytes());
  Value result = makeArray(runtime, runtime.types.array(element), dictionary.length);
  auto& array = result.as<Array>();
  const bool isCounted = array.packing() == Packing::Counted;
  forEachEntry(runtime, dictionary, [&](const Dictionary::Entry& entry) {
    const Word word = isCounted ? transfer(runtime, part(entry)).take() : part(entry);
    array.store(array.length++, word);
  });
  return result;
}

}  // namespace

Value makeDictionary(Runtime& runtime, const Type* type) {
  auto* dictionary = runtime.heap.make<Dictionary>(ObjectKind::Dictionary, type);
  if (type->key->form == Form::Raw) dictionary->detail |= Dictionary::kRawKeys;
  if (type->element->form == Form::Raw) dictionary->detail |= Dictionary::kRawValues;
  dictionary->anchor = nullptr;
  dictionary->entries = nullptr;
  dictionary->buckets = const_cast<Dictionary::Bucket*>(&kNoBuckets);
  dictionary->cursors = nullptr;
  dictionary->mask = dictionary->capacity = dictionary->first = dictionary->used = dictionary->length = 0;
  return Value::adopt(dictionary);
}

Dictionary::Entry* findWord(Runtime& runtime, const Dictionary& dictionary, Word key, Lookup lookup) {
  if (dictionary.isPaged()) return findPaged(runtime, dictionary, key, lookup);
  const uint32_t entry = Search(runtime, dictionary, key).bucket->entry;
  return entry == 0 ? nullptr : &dictionary.entries[entry - 1];
}

Word putWord(Runtime& runtime, Dictionary& dictionary, Word key, Word value) {
  requireNotIterating(dictionary);
  if (dictionary.isPaged()) return putPaged(runtime, dictionary, key, value);
  auto [hash, bucket] = Search(runtime, dictionary, key);
  if (bucket->entry == 0 && dictionary.used == dictionary.capacity) {
    rebuild(runtime, dictionary);
    bucket = dictionary.probe(hash, [](Word) { return false; });
  }
  if (!dictionary.hasRawValues()) retain(value);
  if (bucket->entry != 0) return std::exchange(dictionary.entries[bucket->entry - 1].value, value);
  dictionary.add(*bucket, hash, dictionary.hasRawKeys() ? key : retain(key), value);
  return kAbsent;
}

Word removeWord(Runtime& runtime, Dictionary& dictionary, Word key) {
  requireNotIterating(dictionary);
  if (dictionary.isPaged()) return removePaged(runtime, dictionary, key);
  // Without this, a loop over a dictionary that was once large would go on paying for the gaps.
  if (dictionary.isAboutToBeSparse()) rebuild(runtime, dictionary);
  Dictionary::Bucket* bucket = Search(runtime, dictionary, key).bucket;
  if (bucket->entry == 0) return kAbsent;
  if (isAheadOfCursors(dictionary, bucket->entry - 1)) detachCursors(runtime, dictionary);
  const Dictionary::Entry removed = dictionary.take(bucket);
  if (!dictionary.hasRawKeys()) release(removed.key);
  return removed.value;
}

std::optional<Word> keyWordOf(const Dictionary& dictionary, Word key) {
  const Type* type = dictionary.type->key;
  if (type->form == Form::Boxed) return key;
  return kindOf(key) == type->kind ? std::optional(unboxScalar(key, type->kind)) : std::nullopt;
}

Value keyOf(Runtime& runtime, const Dictionary& dictionary, const Dictionary::Entry& entry) {
  return box(runtime, entry.key, dictionary.type->key);
}

Value valueOf(Runtime& runtime, const Dictionary& dictionary, const Dictionary::Entry& entry) {
  return boxPresent(runtime, entry.value, dictionary.type->element);
}

Dictionary::Entry* findEntry(Runtime& runtime, const Dictionary& dictionary, Word key, Lookup lookup) {
  const std::optional<Word> word = keyWordOf(dictionary, key);
  return word ? findWord(runtime, dictionary, *word, lookup) : nullptr;
}

Value putEntry(Runtime& runtime, Dictionary& dictionary, Word key, const Value& value) {
  const Type* type = dictionary.type;
  requireStorableAs(runtime, key, type->key);
  requireStorableAs(runtime, value.word(), type->element);
  const Word stored = unboxAsOptional(runtime, value.word(), type->element);
  return formerValue(runtime, dictionary,
                     putWord(runtime, dictionary, unbox(runtime, key, type->key), stored));
}

Value removeEntry(Runtime& runtime, Dictionary& dictionary, Word key) {
  requireNotIterating(dictionary);
  const std::optional<Word> word = keyWordOf(dictionary, key);
  return formerValue(runtime, dictionary, word ? removeWord(runtime, dictionary, *word) : kAbsent);
}

Value keysOf(Runtime& runtime, const Dictionary& dictionary) {
  return collect(runtime, dictionary, dictionary.type->key,
                 [](const Dictionary::Entry& entry) { return entry.key; });
}

Value valuesOf(Runtime& runtime, const Dictionary& dictionary) {
  const Type* type = dictionary.type->element;
  return collect(runtime, dictionary, type,
                 [&](const Dictionary::Entry& entry) { return payloadOf(runtime, entry.value, type); });
}

Dictionary* copyDictionaryBits(Runtime& runtime, const Dictionary& source) {
  Value result = makeDictionary(runtime, source.type);
  auto& copy = result.as<Dictionary>();
  if (source.capacity != 0) {
    allocateStorage(runtime, copy, source.capacity);
    // A cursor may look at any position up to the end that it saw, which removals may since have passed.
    std::copy_n(source.entries, source.cursors != nullptr ? source.capacity : source.used, copy.entries);
    std::copy_n(source.buckets, size_t{source.mask} + 1, copy.buckets);
    copy.first = source.first;
    copy.used = source.used;
    copy.length = source.length;
  }
  return toObject<Dictionary>(result.take());
}

}  // namespace cvm
