// The general code for dictionaries: keys that are objects, growth, and dictionaries seen through a
// supertype.
#include "vm/interpreter/dictionaries.h"

#include "runtime/abort.h"
#include "runtime/conformance.h"

namespace cvm {
namespace {

Dictionary& dictionaryIn(const Cursor& x) { return *toObject<Dictionary>(x.b()); }

bool isSeenAsItIs(const Cursor& x) { return dictionaryIn(x).type == x.inputType(0); }

Value keyIn(const Cursor& x) { return box(x.runtime(), x.c(), x.inputType(0)->key); }

Dictionary::Entry* entryIn(const Cursor& x, Lookup lookup = Lookup::ToRead) {
  if (dictionaryIn(x).type->key == x.inputType(0)->key)
    return findWord(x.runtime(), dictionaryIn(x), x.c(), lookup);
  return findEntry(x.runtime(), dictionaryIn(x), keyIn(x).word(), lookup);
}

[[noreturn]] void refuseCursor() {
  raise(AbortCode::InvalidBytecode, "a cursor at a fitting entry is needed here");
}

EntryCursor& cursorIn(const Cursor& x) {
  if (!isObjectOf(x.b(), ObjectKind::EntryCursor)) refuseCursor();
  return *toObject<EntryCursor>(x.b());
}

/// Gives a value that is in any form as the optional that the instruction gives.
Flow giveAsOptional(Cursor& x, const Value& value) {
  return x.giveBorrowed(unboxAsOptional(x.runtime(), value.word(), x.site().result->element));
}

Flow giveValue(Cursor& x, const Dictionary::Entry* entry) {
  if (entry == nullptr) return x.give(kNil);
  const Dictionary& dictionary = dictionaryIn(x);
  if (dictionary.type->element == x.inputType(0)->element) return x.giveBorrowed(entry->value);
  return giveAsOptional(x, valueOf(x.runtime(), dictionary, *entry));
}

/// Gives a value that has left a dictionary which is seen as it is, and has the count that it had there.
Flow giveFormerWord(Cursor& x, Word value) {
  if (value == kAbsent) return x.give(kNil);
  if (dictionaryIn(x).hasRawValues()) return x.give(value);
  const Value former = Value::adopt(value);
  return x.giveBorrowed(transfer(x.runtime(), value).word());
}

Flow giveFormerValue(Cursor& x, const Value& value) {
  return value.word() == kAbsent ? x.give(kNil) : giveAsOptional(x, transfer(x.runtime(), value.word()));
}

/// Stores `value`, which is in any form, through a supertype, and gives what was there. `require` checks the
/// key and value.
Value putChecked(Cursor& x, const Value& value, decltype(&requireStorableAs) require) {
  const Type* seen = x.inputType(0);
  const Value key = keyIn(x);

  require(x.runtime(), key.word(), dictionaryIn(x).type->key, seen->key);
  require(x.runtime(), value.word(), dictionaryIn(x).type->element, seen->element);
  return putEntry(x.runtime(), dictionaryIn(x), key.word(), value);
}

}  // namespace

Flow op::NewDictionary::general(Cursor& x) {
  return x.give(makeDictionary(x.runtime(), x.site().result).take());
}

Flow op::getEntry(Cursor& x) { return giveValue(x, entryIn(x)); }

Flow op::getEntryUnique(Cursor& x) {
  Dictionary::Entry* entry = entryIn(x, Lookup::ToWrite);
  if (entry != nullptr && !dictionaryIn(x).hasRawValues()) makeUnique(x.runtime(), entry->value);
  return giveValue(x, entry);
}

Flow op::hasEntry(Cursor& x) { return x.give(entryIn(x) != nullptr ? 1 : 0); }

Flow op::setEntry(Cursor& x) {
  Dictionary& dictionary = dictionaryIn(x);
  const Word value = x.a();
  if (isSeenAsItIs(x)) {
    const Word old = value == kNil ? removeWord(x.runtime(), dictionary, x.c())
                                   : putWord(x.runtime(), dictionary, x.c(), value);
    if (!dictionary.hasRawValues()) release(old);
  } else if (value == kNil) {
    cvm::removeEntry(x.runtime(), dictionary, keyIn(x).word());
  } else {
    putChecked(x, boxPresent(x.runtime(), value, x.inputType(0)->element), requireStorableAs);
  }
  return Flow::Next;
}

Flow op::InsertEntry::general(Cursor& x) {
  const Type* seen = x.inputType(0)->element;
  if (!isSeenAsItIs(x)) {
    const Value given = argumentFor(dictionaryIn(x).type->element, box(x.runtime(), x.input(2), seen), seen);
    return giveFormerValue(x, putChecked(x, given, requireArgumentOf));
  }
  const Word value = optionalOf(x.runtime(), x.input(2), seen);
  return giveFormerWord(x, putWord(x.runtime(), dictionaryIn(x), x.c(), value));
}

Flow op::removeEntry(Cursor& x) {
  if (isSeenAsItIs(x)) return giveFormerWord(x, removeWord(x.runtime(), dictionaryIn(x), x.c()));
  return giveFormerValue(x, cvm::removeEntry(x.runtime(), dictionaryIn(x), keyIn(x).word()));
}

Flow op::NextEntry::general(Cursor& x) { return x.give(advanceCursor(cursorIn(x)) ? 1 : 0); }

Flow op::entryPart(Cursor& x, bool isKey) {
  const Dictionary& source = *cursorIn(x).source;
  const Dictionary::Entry* entry = entryAt(cursorIn(x));
  if (entry == nullptr || (!isKey && !entry->isLive())) refuseCursor();
  if ((isKey ? source.type->key : source.type->element) == x.pc->type)
    return x.giveBorrowed(isKey ? entry->key : entry->value);
  if (!isKey && entry->value == kNil) return x.give(kNil);
  const Value part = (isKey ? keyOf : valueOf)(x.runtime(), source, *entry);
  if (!conformsTo(x.runtime(), part.word(), x.pc->type)) refuseCursor();
  return isKey ? x.giveAny(part) : giveAsOptional(x, part);
}

}  // namespace cvm
