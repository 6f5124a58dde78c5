// The general code for dictionaries: keys that are objects, growth, and dictionaries seen through a
// supertype.
#include "vm/interpreter/dictionaries.h"

#include "runtime/array.h"
#include "runtime/conformance.h"

namespace cvm {
namespace {

Dictionary& dictionaryIn(const Cursor& x) { return *toObject<Dictionary>(x.b()); }

/// Gives a value as the dictionary holds it, or nil for `kAbsent`.
Flow giveValue(Cursor& x, Word value) {
  if (value == kAbsent) return x.give(kNil);
  const Type* stored = dictionaryIn(x).type->element;
  const Type* seen = x.inputType(0)->element;
  if (stored == seen || !stored->is(TypeKind::Optional)) {
    return x.giveBorrowed(seen->is(TypeKind::Optional) ? unbox(value, seen) : value);
  }
  return x.giveBorrowed(unbox(box(x.runtime(), value, stored).word(), seen));
}

/// Stores the third input, and gives what was there. `require` checks a key or value seen through a
/// supertype.
Value put(Cursor& x, decltype(&requireStorableAs) require) {
  const Type* seen = x.inputType(0);
  const Word value = x.input(2);
  if (dictionaryIn(x).type == seen) return putWord(x.runtime(), dictionaryIn(x), x.c(), value);
  const Value any =
      seen->element->is(TypeKind::Optional) ? box(x.runtime(), value, seen->element) : Value::share(value);
  require(x.runtime(), x.c(), dictionaryIn(x).type->key, seen->key);
  require(x.runtime(), any.word(), dictionaryIn(x).type->element, seen->element);
  return putEntry(x.runtime(), dictionaryIn(x), x.c(), any);
}

Flow giveRemoved(Cursor& x, const Value& removed) {
  return giveValue(x, transfer(x.runtime(), removed.word()).word());
}

}  // namespace

Flow op::newDictionary(Cursor& x) { return x.give(makeDictionary(x.runtime(), x.site().result).take()); }

Flow op::getEntry(Cursor& x) {
  const Dictionary::Entry* entry = findEntry(x.runtime(), dictionaryIn(x), x.c());
  return giveValue(x, entry != nullptr ? entry->value : kAbsent);
}

Flow op::getEntryUnique(Cursor& x) {
  Dictionary::Entry* entry = findEntry(x.runtime(), dictionaryIn(x), x.c());
  if (entry != nullptr) makeUnique(x.runtime(), entry->value);
  return giveValue(x, entry != nullptr ? entry->value : kAbsent);
}

Flow op::hasEntry(Cursor& x) {
  return x.give(findEntry(x.runtime(), dictionaryIn(x), x.c()) != nullptr ? 1 : 0);
}

Flow op::setEntry(Cursor& x) {
  const Value old =
      x.input(2) == kNil ? cvm::removeEntry(x.runtime(), dictionaryIn(x), x.c()) : put(x, requireStorableAs);
  return Flow::Next;
}

Flow op::insertEntry(Cursor& x) { return giveRemoved(x, put(x, requireArgumentOf)); }

Flow op::removeEntry(Cursor& x) {
  return giveRemoved(x, cvm::removeEntry(x.runtime(), dictionaryIn(x), x.c()));
}

}  // namespace cvm
