// Objects are noted breadth first, which needs no recursion and keeps parents before children.
#include "host/ledger/imprint.h"

#include <cstring>

#include "runtime/composite.h"
#include "runtime/paged.h"
#include "runtime/reference.h"

namespace cvm {
namespace {

enum ImprintHeader : uint8_t { kObjectAt, kTypeAt, kSizeAt, kContentsAt };

size_t wordsFor(size_t bytes) { return (bytes + sizeof(Word) - 1) / sizeof(Word); }

/// A Some is written in place when what it holds is made unique.
bool isMutable(Word word) {
  if (!isObject(word)) return false;
  const Object& object = *toObject(word);
  return object.isContainer() ? !object.type->isComposite(CompositeKind::Enum)
                              : object.kind == ObjectKind::Some;
}

std::span<const std::byte> contentsOf(const Object& object) {
  if (object.isPaged())
    return std::as_bytes(std::span(&pagesOf(static_cast<const Container&>(object)).serial, 1));
  switch (object.kind) {
    case ObjectKind::Composite: {
      const auto& composite = static_cast<const Composite&>(object);
      return std::as_bytes(std::span(composite.slots(), composite.layout().slotCount));
    }
    case ObjectKind::Array: {
      const auto& array = static_cast<const Array&>(object);
      return {static_cast<const std::byte*>(array.data), array.length * elementSize(array.packing())};
    }
    case ObjectKind::Dictionary: return std::as_bytes(static_cast<const Dictionary&>(object).allEntries());
    default: return std::as_bytes(std::span(trailing<const Word>(&object), 1));
  }
}

/// The type, in a word that also tells a paged container from a flat one.
Word signatureOf(const Object& object) {
  return reinterpret_cast<Word>(object.type) + (object.isPaged() ? 1 : 0);
}

}  // namespace

Imprint::Imprint(Word value) : value_(value) {
  if (!isMutable(value)) {
    immutables_.push_back(Value::share(value));
    return;
  }
  std::vector<const Object*> pending;
  const Object* object = toObject(value);
  for (size_t next = 0;; object = pending[next++]) {
    const std::span<const std::byte> contents = contentsOf(*object);
    const size_t at = words_.size();
    words_.resize(at + kContentsAt + wordsFor(contents.size()));
    words_[at + kObjectAt] = toWord(object);
    words_[at + kTypeAt] = signatureOf(*object);
    words_[at + kSizeAt] = contents.size();
    if (!contents.empty()) std::memcpy(&words_[at + kContentsAt], contents.data(), contents.size());
    if (object->isPaged()) {
      paged_.push_back(toObject<Container>(toWord(object)));
    } else {
      forEachPart(*toObject(toWord(object)), [&](Word part) { note(part, pending); });
    }
    if (next == pending.size()) return;
  }
}

void Imprint::note(Word word, std::vector<const Object*>& pending) {
  if (isMutable(word)) {
    pending.push_back(toObject(word));
  } else if (isObject(word)) {
    immutables_.push_back(Value::share(word));
  }
}

bool Imprint::matches(Word value) const {
  if (words_.empty() || !isMutable(value)) return words_.empty() && value == value_;
  for (size_t at = 0; at < words_.size(); at += kContentsAt + wordsFor(words_[at + kSizeAt])) {
    // The address may have gone to an object of another kind, so nothing else is read before the type.
    const Word word = at == 0 ? value : words_[at + kObjectAt];
    if (!isMutable(word) || signatureOf(*toObject(word)) != words_[at + kTypeAt]) return false;
    const std::span<const std::byte> contents = contentsOf(*toObject(word));
    if (contents.size() != words_[at + kSizeAt]) return false;
    if (!contents.empty() && std::memcmp(contents.data(), &words_[at + kContentsAt], contents.size()) != 0)
      return false;
  }
  return true;
}

bool isHeldElsewhere(const Reference& root) {
  if (!isMutable(root.target)) return false;
  if (root.count != 1) return true;
  std::vector<Object*> pending;
  for (Object* object = toObject(root.target);; pending.pop_back()) {
    const Reference* anchor = object->isContainer() ? static_cast<Container*>(object)->anchor : nullptr;
    if (object->count != 1 || object->isPaged() ||
        (anchor != nullptr && anchor != &root && anchor->isInUse()))
      return true;
    forEachPart(*object, [&](Word part) {
      if (isMutable(part)) pending.push_back(toObject(part));
    });
    if (pending.empty()) return false;
    object = pending.back();
  }
}

}  // namespace cvm
