// Dictionaries: entries in insertion order, found through an open-addressed index with linear probing.
//
// Keys are in any form. Values are in the form of an optional of the run-time value type, so that a
// lookup's result needs no conversion. Functions that change a dictionary need it to be unique.
#pragma once

#include "runtime/runtime.h"

namespace cvm {

struct Dictionary : Container {
  struct Entry {
    Word key;  // `kAbsent` once removed.
    Word value;
  };
  struct Bucket {
    uint32_t hash;
    uint32_t entry;  // One more than the entry's position; zero in an empty bucket.
  };

  Entry* entries;   // `capacity` of them, followed in the same allocation by the buckets.
  Bucket* buckets;  // `mask + 1` of them, at most half full.
  uint32_t mask;
  uint32_t capacity;
  uint32_t used;  // Entries filled, removed ones included.
  uint32_t length;

  /// In insertion order. Skip those whose key is `kAbsent`.
  std::span<Entry> allEntries() const { return {entries, used}; }
  size_t storageBytes() const { return capacity * sizeof(Entry) + (size_t{mask} + 1) * sizeof(Bucket); }

  /// Fills the empty `bucket` with a new entry, for which there must be room. The words are borrowed.
  void add(Bucket& bucket, uint32_t hash, Word key, Word value) {
    entries[used++] = {retain(key), retain(value)};
    ++length;
    bucket = {hash, used};
  }

  /// The bucket that holds the key for which `matches` is true, or the empty one where it belongs.
  template <class Matches>
  Bucket* probe(uint32_t hash, Matches matches) const {
    for (uint32_t index = hash & mask;; index = (index + 1) & mask) {
      Bucket* bucket = &buckets[index];
      if (bucket->entry == 0) return bucket;
      if (bucket->hash == hash && matches(entries[bucket->entry - 1].key)) return bucket;
    }
  }
};

/// The hash of a key that is not an object.
inline uint32_t hashBits(uint64_t bits, uint64_t seed) {
  constexpr uint64_t kOddMultiplier = 0x9E3779B97F4A7C15;
  const auto fold = [](__uint128_t product) { return static_cast<uint64_t>(product >> 64 ^ product); };
  const uint64_t mixed = fold(static_cast<__uint128_t>(bits ^ seed) * kOddMultiplier);
  return static_cast<uint32_t>(mixed * kOddMultiplier >> 32);
}

Value makeDictionary(Runtime& runtime, const Type* type);

/// The entry for `key`, or null.
Dictionary::Entry* findEntry(Runtime& runtime, const Dictionary& dictionary, Word key);

/// An alias of an entry's value, in any form; pass it through `transfer` to keep it.
Value valueOf(Runtime& runtime, const Dictionary& dictionary, const Dictionary::Entry& entry);

/// Stores a borrowed key and value that are already instances of the right types and in the right forms.
/// Gives the value that was there, in the same form, or `kAbsent`.
Value putWord(Runtime& runtime, Dictionary& dictionary, Word key, Word value);

/// As `putWord` for a value in any form. Aborts with `container-mutation` if a run-time type is wrong.
Value putEntry(Runtime& runtime, Dictionary& dictionary, Word key, const Value& value);

/// Removes an entry. Gives its value, as the dictionary held it, or `kAbsent`.
Value removeEntry(Runtime& runtime, Dictionary& dictionary, Word key);

/// The keys in insertion order, as an array of the run-time key type.
Value keysOf(Runtime& runtime, const Dictionary& dictionary);

/// Gives an empty `dictionary` its own copy of the storage of `source`, with no regard to counts.
void copyStorage(Runtime& runtime, Dictionary& dictionary, const Dictionary& source);

}  // namespace cvm
