// Hashing, comparing keys, and growth. Removal shifts buckets back, so the index has no tombstones.
#include "runtime/dictionary.h"

#include <xxhash.h>

#include <algorithm>
#include <bit>

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/composite.h"
#include "runtime/conformance.h"
#include "runtime/ownership.h"
#include "runtime/text/string.h"

namespace cvm {
namespace {

constexpr uint32_t kSmallestCapacity = 4;
constexpr uint32_t kLargestCapacity = uint32_t{1} << 30;

/// What an empty dictionary probes, so that lookups need no test for it. Never written.
constexpr Dictionary::Bucket kNoBuckets{};

uint32_t enumRawValue(const Composite& enumCase) {
  const Layout::Field& field = enumCase.layout().fields.front();
  const Word raw = enumCase.slots()[field.slot];
  return static_cast<uint32_t>(field.type->form == Form::Raw ? raw : raw >> 1);
}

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
    case ObjectKind::Composite:
      return toObject(left)->type->isComposite(CompositeKind::Enum) &&
             enumRawValue(*toObject<Composite>(left)) == enumRawValue(*toObject<Composite>(right));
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
    case ObjectKind::Composite:
      if (!toObject(key)->type->isComposite(CompositeKind::Enum)) break;
      return hashBits(enumRawValue(*toObject<Composite>(key)), runtime.hashSeed);
    default: break;
  }
  return hashBits(key, runtime.hashSeed);
}

Dictionary::Bucket* bucketFor(const Dictionary& dictionary, Word key, uint32_t hash) {
  return dictionary.probe(hash, [key](Word other) { return keysEqual(key, other); });
}

void allocateStorage(Runtime& runtime, Dictionary& dictionary, uint32_t capacity) {
  const size_t bytes = capacity * (sizeof(Dictionary::Entry) + 2 * sizeof(Dictionary::Bucket));
  runtime.meter.chargeBytes(bytes);
  dictionary.entries = static_cast<Dictionary::Entry*>(runtime.heap.allocate(bytes));
  dictionary.buckets = reinterpret_cast<Dictionary::Bucket*>(dictionary.entries + capacity);
  dictionary.capacity = capacity;
  dictionary.mask = 2 * capacity - 1;
}

/// Moves the entries to storage with room for half as many again, dropping the removed ones.
void rebuild(Runtime& runtime, Dictionary& dictionary) {
  if (dictionary.length > kLargestCapacity / 2) raise(AbortCode::MemoryLimit, "the dictionary is too large");
  const Dictionary old = dictionary;
  allocateStorage(runtime, dictionary,
                  std::max(kSmallestCapacity, std::bit_ceil(old.length + old.length / 2 + 1)));
  std::fill_n(dictionary.buckets, size_t{dictionary.mask} + 1, Dictionary::Bucket{});
  dictionary.used = 0;
  for (Dictionary::Entry& entry : old.allEntries()) {
    if (entry.key == kAbsent) continue;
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

/// Empties a bucket, and moves back those after it that would no longer be found.
void vacate(Dictionary& dictionary, Dictionary::Bucket* bucket) {
  const uint32_t mask = dictionary.mask;
  auto hole = static_cast<uint32_t>(bucket - dictionary.buckets);
  for (uint32_t next = (hole + 1) & mask; dictionary.buckets[next].entry != 0; next = (next + 1) & mask) {
    const uint32_t distanceFromHome = (next - dictionary.buckets[next].hash) & mask;
    if (distanceFromHome < ((next - hole) & mask)) continue;
    dictionary.buckets[hole] = dictionary.buckets[next];
    hole = next;
  }
  dictionary.buckets[hole] = {};
}

}  // namespace

Value makeDictionary(Runtime& runtime, const Type* type) {
  auto* dictionary = runtime.heap.make<Dictionary>(ObjectKind::Dictionary, type);
  dictionary->anchor = nullptr;
  dictionary->entries = nullptr;
  dictionary->buckets = const_cast<Dictionary::Bucket*>(&kNoBuckets);
  dictionary->mask = dictionary->capacity = dictionary->used = dictionary->length = 0;
  return Value::adopt(dictionary);
}

Dictionary::Entry* findEntry(Runtime& runtime, const Dictionary& dictionary, Word key) {
  const Dictionary::Bucket* bucket = bucketFor(dictionary, key, hashKey(runtime, key));
  return bucket->entry == 0 ? nullptr : &dictionary.entries[bucket->entry - 1];
}

Value valueOf(Runtime& runtime, const Dictionary& dictionary, const Dictionary::Entry& entry) {
  const Type* type = dictionary.type->element;
  return type->is(TypeKind::Optional) ? box(runtime, entry.value, type) : Value::share(entry.value);
}

Value putWord(Runtime& runtime, Dictionary& dictionary, Word key, Word value) {
  requireNotIterating(dictionary);
  const uint32_t hash = hashKey(runtime, key);
  Dictionary::Bucket* bucket = bucketFor(dictionary, key, hash);
  if (bucket->entry != 0)
    return Value::adopt(std::exchange(dictionary.entries[bucket->entry - 1].value, retain(value)));
  if (dictionary.used == dictionary.capacity) {
    rebuild(runtime, dictionary);
    bucket = bucketFor(dictionary, key, hash);
  }
  dictionary.add(*bucket, hash, key, value);
  return Value::adopt(kAbsent);
}

Value putEntry(Runtime& runtime, Dictionary& dictionary, Word key, const Value& value) {
  const Type* type = dictionary.type->element;
  requireStorableAs(runtime, key, dictionary.type->key);
  requireStorableAs(runtime, value.word(), type);
  return putWord(runtime, dictionary, key,
                 type->is(TypeKind::Optional) ? unbox(value.word(), type) : value.word());
}

Value removeEntry(Runtime& runtime, Dictionary& dictionary, Word key) {
  requireNotIterating(dictionary);
  Dictionary::Bucket* bucket = bucketFor(dictionary, key, hashKey(runtime, key));
  if (bucket->entry == 0) return Value::adopt(kAbsent);
  const Dictionary::Entry removed = std::exchange(dictionary.entries[bucket->entry - 1], {kAbsent, kAbsent});
  if (bucket->entry == dictionary.used) --dictionary.used;
  --dictionary.length;
  vacate(dictionary, bucket);
  release(removed.key);
  return Value::adopt(removed.value);
}

Value keysOf(Runtime& runtime, const Dictionary& dictionary) {
  runtime.meter.chargeBytes(dictionary.used * sizeof(Dictionary::Entry));
  const Type* keyType = dictionary.type->key;
  Value keys = makeArray(runtime, runtime.types.array(keyType), dictionary.length);
  for (const Dictionary::Entry& entry : dictionary.allEntries()) {
    if (entry.key != kAbsent) appendWord(runtime, keys.as<Array>(), unbox(entry.key, keyType));
  }
  return keys;
}

void copyStorage(Runtime& runtime, Dictionary& dictionary, const Dictionary& source) {
  if (source.length == 0) return;
  allocateStorage(runtime, dictionary, source.capacity);
  std::copy_n(source.entries, source.used, dictionary.entries);
  std::copy_n(source.buckets, size_t{source.mask} + 1, dictionary.buckets);
  dictionary.used = source.used;
  dictionary.length = source.length;
}

}  // namespace cvm
