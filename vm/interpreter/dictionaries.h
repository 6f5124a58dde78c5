// Dictionaries. The dictionary is in `b`, the key in `c`, and `type` is the dictionary's static type.
//
// A fast path serves a dictionary of exactly that type, whose keys and values are then in the forms of the
// registers. One that is seen through a supertype goes to general code, which converts.
#pragma once

#include "runtime/entry_cursor.h"
#include "runtime/text/string.h"
#include "vm/interpreter/arrays.h"

namespace cvm::op {

/// How the keys of a static type are hashed, compared and counted.
enum class Keys : uint8_t {
  Raw,
  Cases,  // Of an enum: objects, but equal only to themselves.
  Texts,
  Mixed,  // Any other: immediates and small integers are quick, and the rest go to general code.
};

/// The search for a key, as far as it goes without a call.
template <Keys kKeys>
struct QuickProbe {
  Dictionary::Bucket* bucket = nullptr;  // Null if general code must decide.
  uint32_t hash = 0;

  CVM_INLINE QuickProbe(const Cursor& x, const Dictionary& dictionary) {
    const Word key = x.c();
    if (dictionary.type != x.pc->type || (kKeys == Keys::Mixed && isObject(key))) return;
    if constexpr (kKeys == Keys::Texts) {
      const auto& text = *toObject<String>(key);
      hash = text.hash;
      if (hash == 0) return;
      bucket = dictionary.probe(
          hash, [&](Word other) { return other == key || isSameText(text, *toObject<String>(other)); });
    } else {
      hash = hashBits(key, x.vm.runtime.hashSeed);
      bucket = dictionary.probe(hash, [key](Word other) { return other == key; });
    }
  }
};

/// For a key that a probe has not found. A paged dictionary has none where the probe looks.
CVM_INLINE Flow giveMissing(Cursor& x, const Dictionary& dictionary, Word result) {
  return dictionary.isPaged() ? Flow::General : x.give(result);
}

// None of these consumes its inputs.
Flow getEntry(Cursor& x);
Flow getEntryUnique(Cursor& x);
Flow hasEntry(Cursor& x);
Flow setEntry(Cursor& x);
Flow removeEntry(Cursor& x);

struct NewDictionary : Plain<StepKind::NewDictionary> {
  static Flow general(Cursor& x);
};

struct DictionaryLength : Is<StepKind::DictionaryLength, kUnary> {
  CVM_INLINE static Flow fast(Cursor& x) { return x.give(makeSmall(toObject<Dictionary>(x.b())->length)); }
};

template <Keys kKeys, Counting kCounting, bool kMakesUnique = false>
struct GetEntry : Is<StepKind::GetEntry, kWithSite, kKeys, kCounting, kMakesUnique> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const auto& dictionary = *toObject<Dictionary>(x.b());
    const QuickProbe<kKeys> probe(x, dictionary);
    if (probe.bucket == nullptr) return Flow::General;
    if (probe.bucket->entry == 0) return giveMissing(x, dictionary, kNil);
    const Word value = dictionary.entries[probe.bucket->entry - 1].value;
    return !kMakesUnique || isPlainlyUnique(value) ? x.give(counted<kCounting>(value)) : Flow::General;
  }
  static constexpr auto general = kMakesUnique ? getEntryUnique : getEntry;
};

template <Keys kKeys>
struct HasEntry : Is<StepKind::HasEntry, kWithSite, kKeys> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const auto& dictionary = *toObject<Dictionary>(x.b());
    const QuickProbe<kKeys> probe(x, dictionary);
    if (probe.bucket == nullptr) return Flow::General;
    return probe.bucket->entry != 0 ? x.give(1) : giveMissing(x, dictionary, 0);
  }
  static constexpr auto general = hasEntry;
};

template <Keys kKeys, bool kIsRaw, Counting kCounting>
struct SetEntry : Is<StepKind::SetEntry, kStoringElement, kKeys, kIsRaw, kCounting> {
  CVM_INLINE static Flow fast(Cursor& x) {
    auto& dictionary = *toObject<Dictionary>(x.b());
    const Word value = x.a();
    if (value == kNil || isIterating(dictionary)) return Flow::General;
    const QuickProbe<kKeys> probe(x, dictionary);
    if (probe.bucket == nullptr) return Flow::General;
    if (probe.bucket->entry != 0) {
      const Word old =
          std::exchange(dictionary.entries[probe.bucket->entry - 1].value, counted<kCounting>(value));
      return kIsRaw ? Flow::Next : x.drop(old);
    }
    if (dictionary.used == dictionary.capacity) return Flow::General;
    dictionary.add(*probe.bucket, probe.hash, kKeys == Keys::Raw ? x.c() : retain(x.c()),
                   counted<kCounting>(value));
    return Flow::Next;
  }
  static constexpr auto general = kIsRaw ? setEntry : consuming<setEntry, kCounting>;
};

struct InsertEntry : Plain<StepKind::InsertEntry> {
  static Flow general(Cursor& x);
};

/// `kValues` is `Form::Tagged` for every value that the dictionary counts and the result's register does not.
template <Keys kKeys, Form kValues>
struct RemoveEntry : Is<StepKind::RemoveEntry, kWithSite, kKeys, kValues> {
  CVM_INLINE static Flow fast(Cursor& x) {
    auto& dictionary = *toObject<Dictionary>(x.b());
    const bool isRead = (dictionary.flags & (Object::kIterating | Object::kHasCursors)) != 0;
    if (isRead || dictionary.isAboutToBeSparse()) return Flow::General;
    const QuickProbe<kKeys> probe(x, dictionary);
    if (probe.bucket == nullptr) return Flow::General;
    if (probe.bucket->entry == 0) return giveMissing(x, dictionary, kNil);
    const Word value = dictionary.entries[probe.bucket->entry - 1].value;
    if (kValues != Form::Raw && (kValues == Form::Boxed ? needsCare(value) : isObject(value)))
      return Flow::General;
    const Word key = dictionary.take(probe.bucket).key;
    x.give(value);
    return kKeys == Keys::Raw ? Flow::Next : x.drop(key);
  }
  static constexpr auto general = removeEntry;
};

// A cursor's register has the type `Any`, so the verifier cannot know that it holds one.

struct BeginEntries : Plain<StepKind::BeginEntries> {
  static Flow general(Cursor& x) {
    return x.give(makeEntryCursor(x.runtime(), *toObject<Dictionary>(x.b())).take());
  }
};

struct NextEntry : Is<StepKind::NextEntry, kUnary> {
  CVM_INLINE static Flow fast(Cursor& x) {
    if (!isObjectOf(x.b(), ObjectKind::EntryCursor)) return Flow::General;
    auto& cursor = *toObject<EntryCursor>(x.b());
    if (cursor.advance()) return x.give(1);
    return cursor.isPaged() ? Flow::General : x.give(0);
  }
  static Flow general(Cursor& x);
};

Flow entryPart(Cursor& x, bool isKey);

/// `type` is the key type or the value type that the result's register expects.
template <bool kIsKey, Counting kCounting>
struct EntryPart : Is<kIsKey ? StepKind::EntryKey : StepKind::EntryValue, kWithSite, kCounting> {
  CVM_INLINE static Flow fast(Cursor& x) {
    if (!isObjectOf(x.b(), ObjectKind::EntryCursor)) return Flow::General;
    const auto& cursor = *toObject<EntryCursor>(x.b());
    const Dictionary::Entry* entry = cursor.current();
    const Type* held = kIsKey ? cursor.source->type->key : cursor.source->type->element;
    if (entry == nullptr || held != x.pc->type) return Flow::General;
    return x.give(counted<kCounting>(kIsKey ? entry->key : entry->value));
  }
  static Flow general(Cursor& x) { return entryPart(x, kIsKey); }
};

}  // namespace cvm::op
