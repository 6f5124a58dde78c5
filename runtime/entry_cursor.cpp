// Loops nest, so the cursor that ends is nearly always the first in its dictionary's list.
#include "runtime/entry_cursor.h"

#include <cassert>

namespace cvm {
namespace {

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
  auto* cursor = runtime.heap.make<EntryCursor>(ObjectKind::EntryCursor, primitive(TypeKind::Any));
  cursor->source = &dictionary;
  cursor->next = std::exchange(dictionary.cursors, cursor);

  cursor->position = dictionary.first;
  cursor->end = dictionary.used;
  cursor->ownsSource = false;
  dictionary.flags |= Object::kHasCursors;
  return Value::adopt(cursor);
}

Word endCursor(EntryCursor& cursor) noexcept {
  if (cursor.ownsSource) return toWord(cursor.source);
  EntryCursor** link = &cursor.source->cursors;
  while (*link != &cursor) link = &(*link)->next;
  *link = cursor.next;
  if (cursor.source->cursors == nullptr) cursor.source->flags &= ~Object::kHasCursors;
  return kNil;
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
