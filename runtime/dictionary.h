// Dictionaries: entries in insertion order, found through an open-addressed index with linear probing.
//
// A dictionary is specialised by its run-time type, as an array is packed. A key is held in the form of the
// key type, and a value in that of an optional of the value type, which is what a lookup gives. So a
// `{Address: UFix64}` is two raw words for each entry, with nothing to allocate, count or convert.
//
// Functions that end in `Word` take and give words in those forms. The others use any form, and so are right
// whatever the static type through which the dictionary is seen. Those that change one need it to be unique.
#pragma once

#include <optional>

#include "runtime/runtime.h"

namespace cvm {

class DictionaryPages;
struct EntryCursor;

struct Dictionary : Container {
  static constexpr uint32_t kLongest = uint32_t{1} << 29;

  struct Entry {
    Word key;
    Word value;

    /// A removed entry leaves a gap, until the dictionary is next rebuilt.
    bool isLive() const { return value != kAbsent; }
  };
  struct Bucket {
    uint32_t hash;
    uint32_t entry;  // One more than the entry's position; zero in an empty bucket.
  };
  /// What `detail` holds.
  enum Forms : uint8_t { kRawKeys = 1, kRawValues = 2 };

  union {
    Entry* entries;          // `capacity` of them, followed in the same allocation by the buckets.
    DictionaryPages* pages;  // Of a paged dictionary, which has its true `length` but no capacity.
  };
  Bucket* buckets;       // `mask + 1` of them, at most half full.
  EntryCursor* cursors;  // The loops that are reading the keys. Not counted.
  uint32_t mask;
  uint32_t capacity;
  uint32_t first;  // All before it are gaps, and it is not one unless the dictionary is empty.
  uint32_t used;   // Entries filled, gaps included.
  uint32_t length;

  bool hasRawKeys() const { return (detail & kRawKeys) != 0; }
  bool hasRawValues() const { return (detail & kRawValues) != 0; }

  /// In insertion order. Skip those that are not live.
  std::span<Entry> allEntries() const { return {entries + first, used - first}; }
  size_t storageBytes() const { return capacity * sizeof(Entry) + (size_t{mask} + 1) * sizeof(Bucket); }

  /// Fills the empty `bucket` with a new entry, for which there must be room. It takes over the counts.
  void add(Bucket& bucket, uint32_t hash, Word key, Word value) {
    entries[used++] = {key, value};
    ++length;
    bucket = {hash, used};
  }

  /// Whether so little of its room is in use that it should shrink before the next removal.
  bool isAboutToBeSparse() const { return capacity > 16 * uint64_t{length} + 256; }

  /// Removes the entry in `bucket`, and hands its counts to the caller.
  [[gnu::always_inline]] Entry take(Bucket* bucket) {
    const Entry removed = std::exchange(entries[bucket->entry - 1], {kAbsent, kAbsent});
    if (bucket->entry == used) --used;
    --length;
    while (first < used && !entries[first].isLive()) ++first;
    vacate(static_cast<uint32_t>(bucket - buckets));
    return removed;
  }

  /// The bucket that holds the key for which `matches` is true, or the empty one where it belongs.
  template <class Matches>
  [[gnu::always_inline]] Bucket* probe(uint32_t hash, Matches matches) const {
    for (uint32_t index = hash & mask;; index = (index + 1) & mask) {
      Bucket* bucket = &buckets[index];
      if (bucket->entry == 0) return bucket;
      if (bucket->hash == hash && matches(entries[bucket->entry - 1].key)) return bucket;
    }
  }

 private:
  /// Empties a bucket, and moves back those after it that would no longer be found.
  [[gnu::always_inline]] void vacate(uint32_t hole) const {
    for (uint32_t next = (hole + 1) & mask; buckets[next].entry != 0; next = (next + 1) & mask) {
      const uint32_t distanceFromHome = (next - buckets[next].hash) & mask;
      if (distanceFromHome >= ((next - hole) & mask)) buckets[std::exchange(hole, next)] = buckets[next];
    }
    buckets[hole] = {};
  }
};

/// Calls `visit` on each key and value that is not raw, as a reference to it.
template <class Visit>
void forEachCountedWord(Dictionary& dictionary, Visit visit) {
  const bool countsKeys = !dictionary.hasRawKeys();
  const bool countsValues = !dictionary.hasRawValues();
  if (!countsKeys && !countsValues) return;
  for (Dictionary::Entry& entry : dictionary.allEntries()) {
    if (countsKeys) visit(entry.key);
    if (countsValues) visit(entry.value);
  }
}

constexpr uint64_t kHashMultiplier = 0x9E3779B97F4A7C15;  // Any odd number with well mixed bits.

/// The hash of a key that equals only the same word: a raw one, an immediate, or the case of an enum.
inline uint32_t hashBits(uint64_t bits, uint64_t seed) {
  const auto fold = [](__uint128_t product) { return static_cast<uint64_t>(product >> 64 ^ product); };
  const uint64_t mixed = fold(static_cast<__uint128_t>(bits ^ seed) * kHashMultiplier);
  return static_cast<uint32_t>(mixed * kHashMultiplier >> 32);
}

Value makeDictionary(Runtime& runtime, const Type* type);

/// The entry for `key`, or null.
Dictionary::Entry* findWord(Runtime& runtime, const Dictionary& dictionary, Word key,
                            Lookup lookup = Lookup::ToRead);
/// Stores a borrowed key and value. Gives the value that was there, with its count, or `kAbsent`.
[[nodiscard]] Word putWord(Runtime& runtime, Dictionary& dictionary, Word key, Word value);
/// Removes an entry. Gives its value, with its count, or `kAbsent`.
[[nodiscard]] Word removeWord(Runtime& runtime, Dictionary& dictionary, Word key);

/// A key in any form as the dictionary would hold it, borrowed. Nothing if it could hold no such key.
std::optional<Word> keyWordOf(const Dictionary& dictionary, Word key);

/// Aliases of an entry's key and value; pass the value through `transfer` to keep it.
Value keyOf(Runtime& runtime, const Dictionary& dictionary, const Dictionary::Entry& entry);
Value valueOf(Runtime& runtime, const Dictionary& dictionary, const Dictionary::Entry& entry);

Dictionary::Entry* findEntry(Runtime& runtime, const Dictionary& dictionary, Word key,
                             Lookup lookup = Lookup::ToRead);
/// Gives the value that was there, or `kAbsent`. Aborts with `container-mutation` if a run-time type is
/// wrong.
Value putEntry(Runtime& runtime, Dictionary& dictionary, Word key, const Value& value);
/// Gives the value that was there, or `kAbsent`.
Value removeEntry(Runtime& runtime, Dictionary& dictionary, Word key);

/// The keys, and copies of the values, in insertion order, as arrays of their run-time types.
Value keysOf(Runtime& runtime, const Dictionary& dictionary);
Value valuesOf(Runtime& runtime, const Dictionary& dictionary);

/// A dictionary with the same entries at the same positions, made with no regard to their counts.
Dictionary* copyDictionaryBits(Runtime& runtime, const Dictionary& source);

}  // namespace cvm
