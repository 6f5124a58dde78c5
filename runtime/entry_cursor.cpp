// Loops nest, so the cursor that ends is nearly always the first in its dictionary's list.
#include "runtime/entry_cursor.h"

#include <cassert>

#include "runtime/paged.h"

namespace cvm {
namespace {

/// What follows a cursor that has the flag `kPaged`. It reads the stored entries, and then the added ones.
struct PagedPart {
  StoredPosition position;
  Word addedCursor;  // Counted, or nil.
  enum class Stage : uint8_t { Before, Stored, Added } stage;
};

PagedPart& pagedPartOf(const EntryCursor& cursor) {
  return *trailing<PagedPart>(const_cast<EntryCursor*>(&cursor));
}

/// Gives each cursor of `from` a count of `to`, whose entries are at the same positions.
void moveCursors(Dictionary& from, Dictionary& to) {
  for (EntryCursor* cursor = std::exchange(from.cursors, nullptr); cursor != nullptr; cursor = cursor->next) {
    cursor->source = &to;
    cursor->ownsSource = true;
    ++to.count;
  }
  from.flags &= ~Object::kHasCursors;
}

}  // namespace

Value makeEntryCursor(Runtime& runtime, Dictionary& dictionary) {
  const bool isPaged = dictionary.isPaged();
  Value addedCursor = Value::nil();
  if (isPaged && !pagesOf(dictionary).added.isNil())
    addedCursor = makeEntryCursor(runtime, pagesOf(dictionary).added.as<Dictionary>());
  auto* cursor = runtime.heap.make<EntryCursor>(ObjectKind::EntryCursor, primitive(TypeKind::Any),
                                                isPaged ? sizeof(PagedPart) : 0);
  if (isPaged) {
    cursor->flags |= Object::kPaged;
    pagedPartOf(*cursor) = {pagesOf(dictionary).start(), addedCursor.take()};
  }
  cursor->source = &dictionary;
  cursor->next = std::exchange(dictionary.cursors, cursor);

  cursor->position = dictionary.first;
  cursor->end = dictionary.used;
  cursor->ownsSource = false;
  dictionary.flags |= Object::kHasCursors;
  return Value::adopt(cursor);
}

bool advanceCursor(EntryCursor& cursor) {
  if (!cursor.isPaged()) return cursor.advance();
  PagedPart& part = pagedPartOf(cursor);
  const bool isAtStored =
      part.stage != PagedPart::Stage::Added && pagesOf(*cursor.source).advance(part.position);
  part.stage = isAtStored ? PagedPart::Stage::Stored : PagedPart::Stage::Added;
  if (isAtStored) return true;
  return part.addedCursor != kNil && toObject<EntryCursor>(part.addedCursor)->advance();
}

const Dictionary::Entry* entryAt(const EntryCursor& cursor) {
  if (!cursor.isPaged()) return cursor.current();
  const PagedPart& part = pagedPartOf(cursor);
  if (part.stage == PagedPart::Stage::Stored) return pagesOf(*cursor.source).entryAt(part.position);
  return part.addedCursor != kNil ? toObject<EntryCursor>(part.addedCursor)->current() : nullptr;
}

std::array<Word, 2> endCursor(EntryCursor& cursor) noexcept {
  const Word inner = cursor.isPaged() ? pagedPartOf(cursor).addedCursor : kNil;
  if (cursor.ownsSource) return {inner, toWord(cursor.source)};
  EntryCursor** link = &cursor.source->cursors;
  while (*link != &cursor) link = &(*link)->next;
  *link = cursor.next;
  if (cursor.source->cursors == nullptr) cursor.source->flags &= ~Object::kHasCursors;
  return {inner, kNil};
}

bool isAheadOfCursors(const Dictionary& dictionary, uint32_t position) {
  const EntryCursor* cursor = dictionary.cursors;
  if (cursor == nullptr) return false;
  // Asking each of many cursors would make a removal cost as much as the loops are deep.
  return cursor->next != nullptr || (position >= cursor->position && position < cursor->end);
}

void detachCursors(Runtime& runtime, Dictionary& dictionary) {
  if (dictionary.cursors == nullptr) return;
  const Value keys = Value::adopt(copyDictionaryBits(runtime, dictionary));
  auto& copy = keys.as<Dictionary>();
  // A resource must not be in two places, even unseen.
  for (Dictionary::Entry& entry : copy.allEntries()) entry.value = entry.isLive() ? kNil : kAbsent;
  forEachCountedWord(copy, retain);
  moveCursors(dictionary, copy);
}

bool passToCursors(Dictionary& dictionary) noexcept {
  assert(dictionary.count == 0);
  moveCursors(dictionary, dictionary);
  return dictionary.count != 0;
}

}  // namespace cvm
