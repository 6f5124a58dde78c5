// Arrays and dictionaries whose contents are in a ledger, and are loaded a page at a time.
//
// To a program, such a container is like any other. In memory it is an ordinary header that seems to have no
// contents and no room, so every fast path passes it to general code without a test of its own. Its contents
// are in *leaves*: small ordinary arrays or dictionaries, one for each page that has been loaded.
//
//   self.owned[id]        owned ─ Pages ┬ (a page not loaded)
//                                       ├ leaf {17: nft, 18: nft, ...}      general code finds this,
//                                       └ (a page not loaded)               and does the flat operation on it
//
// A leaf stays until its container goes, and is shared by copies until one of them writes to it. It grows and
// shrinks freely; only a commit cuts it into pages again (host/ledger/paging/).
//
// The functions of array.h and dictionary.h, and the cursors, work on both kinds. Code that reads the fields
// `length`, `data` or `entries` itself must first get a flat container from `unpaged`.
#pragma once

#include <functional>
#include <memory>

#include "runtime/array.h"
#include "runtime/composite.h"
#include "runtime/dictionary.h"

namespace cvm {

/// Owned by its container. Loading a page may abort.
class Pages {
 public:
  /// Tells it from any other that its runtime has had, even at the same address.
  uint64_t serial = 0;

  virtual ~Pages() = default;

  /// A new container with the same contents, which shares the leaves.
  virtual Value copy() const = 0;
  /// Visits the counted words that hold the leaves.
  virtual void forEachLeaf(const std::function<void(Word&)>& visit) = 0;
};

class ArrayPages : public Pages {
 public:
  virtual size_t length() const = 0;
  /// `index` may be the length, which is the end of the last leaf.
  virtual ElementPlace find(size_t index, Lookup lookup) = 0;
  /// The leaf that was found last has gained or lost an element.
  virtual void noteResize(int change) noexcept = 0;
};

/// How far a loop has come through the stored entries.
struct StoredPosition {
  uint64_t number;    // Of the entry that it is at. They are numbered from one, in the order of insertion.
  uint32_t removals;  // How many there had been when the loop began. It does not see later ones.
};

/// The entries that were stored are only overwritten or removed. New ones go to a dictionary of their own.
class DictionaryPages : public Pages {
 public:
  /// Flat, and nil until there is an entry for it.
  Value added = Value::nil();

  virtual Dictionary::Entry* findStored(Word key, Lookup lookup) = 0;
  /// Gives the value with its count, or `kAbsent`.
  virtual Word removeStored(Word key) = 0;

  virtual StoredPosition start() const = 0;
  /// Returns false after the last.
  virtual bool advance(StoredPosition& position) = 0;
  /// Only after `advance`. One that has been removed since the start is not live, but still has its key.
  virtual const Dictionary::Entry* entryAt(const StoredPosition& position) = 0;
};

inline ArrayPages& pagesOf(const Array& array) { return *static_cast<ArrayPages*>(array.data); }
inline DictionaryPages& pagesOf(const Dictionary& dictionary) { return *dictionary.pages; }
Pages& pagesOf(const Container& container);

/// An array or a dictionary of `type` that takes over `pages`.
Value makePagedArray(Runtime& runtime, const Type* type, std::unique_ptr<ArrayPages> pages);
Value makePagedDictionary(Runtime& runtime, const Type* type, std::unique_ptr<DictionaryPages> pages,
                          size_t length);

/// For reading: the word itself, or for a paged container a flat one with aliases of all its contents.
Value unpaged(Runtime& runtime, Word word);
/// Makes a paged container flat, in place, with the contents of `flat`, which nothing else may hold.
void replacePages(Container& container, Value flat) noexcept;
/// Makes it flat and empty.
void abandonPages(Container& container) noexcept;

/// Calls `visit` on each counted word of a flat container or a Some, as a reference to it.
template <class Visit>
void forEachPart(Object& object, Visit visit) {
  if (object.kind == ObjectKind::Composite) {
    for (Word& slot : static_cast<Composite&>(object).countedSlots()) visit(slot);
  } else if (object.kind == ObjectKind::Array) {
    auto& array = static_cast<Array&>(object);
    if (array.packing() != Packing::Counted) return;
    for (Word& element : array.elements<Word>()) visit(element);
  } else if (object.kind == ObjectKind::Dictionary) {
    forEachCountedWord(static_cast<Dictionary&>(object), visit);
  } else {
    visit(static_cast<Record&>(object)[0]);
  }
}

// The paged halves of `findWord`, `putWord` and `removeWord`.
Dictionary::Entry* findPaged(Runtime& runtime, const Dictionary& dictionary, Word key, Lookup lookup);
Word putPaged(Runtime& runtime, Dictionary& dictionary, Word key, Word value);
Word removePaged(Runtime& runtime, Dictionary& dictionary, Word key);

}  // namespace cvm
