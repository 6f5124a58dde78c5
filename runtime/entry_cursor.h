// Loops over `keys` and `values` without the arrays that those stand for.
//
// The language gives such a loop a snapshot, and lets its body change the dictionary:
//
//   for id in listings.keys { if listings[id]!.hasExpired() { listings.remove(key: id) } }
//
// A cursor reads the entries where they are, up to the end that it saw at its start. Adding an entry does not
// disturb that, and nor does removing one that it has passed. Before any other change to the keys, the
// dictionary gives its cursors a copy to go on with. So a loop that stops early pays only for what it reads.
//
// A cursor does not count its dictionary, since a write would then have to clone it. The dictionary lists its
// cursors instead, and passes to them if it loses its last owner. Values are not protected at all: a loop
// that needs them holds a copy of the dictionary.
//
// On a paged dictionary, `advance` and `current` find nothing, and `advanceCursor` and `entryAt` take over.
#pragma once

#include "runtime/dictionary.h"

namespace cvm {

struct EntryCursor : Object {
  Dictionary* source;
  EntryCursor* next;  // Of the same source.

  uint32_t position;  // One past the entry that it is at.
  uint32_t end;
  bool ownsSource;

  /// Goes to the next entry, and returns false if there is none.
  [[gnu::always_inline]] bool advance() {
    while (position < end) {
      if (source->entries[position++].isLive()) return true;
    }
    return false;
  }

  /// Null before the first entry, and if the one that it is at has been removed.
  [[gnu::always_inline]] const Dictionary::Entry* current() const {
    const bool isThere = position > source->first && source->entries[position - 1].isLive();
    return isThere ? &source->entries[position - 1] : nullptr;
  }
};

Value makeEntryCursor(Runtime& runtime, Dictionary& dictionary);

/// As the cursor's own functions, for any dictionary.
bool advanceCursor(EntryCursor& cursor);
const Dictionary::Entry* entryAt(const EntryCursor& cursor);

/// Calls `visit` on each entry, in order. It must not change the dictionary.
template <class Visit>
void forEachEntry(Runtime& runtime, const Dictionary& dictionary, Visit visit) {
  for (const Dictionary::Entry& entry : dictionary.allEntries()) {
    if (entry.isLive()) visit(entry);
  }
  if (!dictionary.isPaged()) return;
  const Value cursor = makeEntryCursor(runtime, const_cast<Dictionary&>(dictionary));
  while (advanceCursor(cursor.as<EntryCursor>())) visit(*entryAt(cursor.as<EntryCursor>()));
}

/// Takes a cursor that is being freed off its source. Gives what it counted.
std::array<Word, 2> endCursor(EntryCursor& cursor) noexcept;

/// Whether the cursors of `dictionary` would miss the entry at `position`, were it removed.
bool isAheadOfCursors(const Dictionary& dictionary, uint32_t position);
/// Moves the cursors of `dictionary` to a copy of its keys.
void detachCursors(Runtime& runtime, Dictionary& dictionary);
/// Makes the cursors owners of a dictionary that has no other. Returns whether there were any.
bool passToCursors(Dictionary& dictionary) noexcept;

}  // namespace cvm
