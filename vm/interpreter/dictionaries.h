// Dictionaries. The dictionary is in `b`, the key in `c`, and `type` is the dictionary's static type.
// No operation consumes its inputs.
#pragma once

#include "runtime/dictionary.h"
#include "vm/interpreter/arrays.h"

namespace cvm::op {

Flow newDictionary(Cursor& x);
Flow getEntry(Cursor& x);
Flow getEntryUnique(Cursor& x);
Flow hasEntry(Cursor& x);
Flow setEntry(Cursor& x);
Flow insertEntry(Cursor& x);
Flow removeEntry(Cursor& x);

/// The search for a key, as far as it goes without comparing the contents of two objects.
struct QuickProbe {
  Dictionary::Bucket* bucket = nullptr;  // Null if general code must decide.
  uint32_t hash = 0;

  CVM_INLINE QuickProbe(const Cursor& x, const Dictionary& dictionary, Word key) {
    if (!isObject(key)) {
      hash = hashBits(key, x.vm.runtime.hashSeed);
      bucket = dictionary.probe(hash, [key](Word other) { return other == key; });
    } else if (toObject(key)->kind == ObjectKind::String && toObject<String>(key)->hash != 0) {
      hash = toObject<String>(key)->hash;
      bucket = dictionary.probe(hash, [](Word) { return true; });
      if (bucket->entry != 0 && dictionary.entries[bucket->entry - 1].key != key) bucket = nullptr;
    }
  }
};

template <Counting kCounting, bool kChecksType>
struct GetEntry {
  CVM_INLINE static Flow fast(Cursor& x) {
    const auto& dictionary = *toObject<Dictionary>(x.b());
    const QuickProbe probe(x, dictionary, x.c());
    if (probe.bucket == nullptr || (kChecksType && dictionary.type != x.pc->type)) return Flow::General;
    if (probe.bucket->entry == 0) return x.give(kNil);
    return x.give(counted<kCounting>(dictionary.entries[probe.bucket->entry - 1].value));
  }
  static constexpr auto general = getEntry;
};

struct HasEntry {
  CVM_INLINE static Flow fast(Cursor& x) {
    const QuickProbe probe(x, *toObject<Dictionary>(x.b()), x.c());
    return probe.bucket != nullptr ? x.give(probe.bucket->entry != 0 ? 1 : 0) : Flow::General;
  }
  static constexpr auto general = hasEntry;
};

/// The value is in `a`.
struct SetEntry {
  CVM_INLINE static Flow fast(Cursor& x) {
    auto& dictionary = *toObject<Dictionary>(x.b());
    const Word key = x.c();
    const Word value = x.a();
    if (value == kNil || isIterating(dictionary) || dictionary.type != x.pc->type) return Flow::General;
    const QuickProbe probe(x, dictionary, key);
    if (probe.bucket == nullptr) return Flow::General;
    if (probe.bucket->entry != 0)
      return x.drop(std::exchange(dictionary.entries[probe.bucket->entry - 1].value, retain(value)));
    if (dictionary.used == dictionary.capacity) return Flow::General;
    dictionary.add(*probe.bucket, probe.hash, key, value);
    return Flow::Next;
  }
  static constexpr auto general = setEntry;
};

}  // namespace cvm::op
