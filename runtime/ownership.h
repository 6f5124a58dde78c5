// Value semantics on top of shared objects.
//
// A container is shared between its copies until one of them is written: every write first makes each
// container on the path to it unique. A reference needs a value with an identity, so taking one makes the
// path unique too. From then on, and for as long as it is referenced (reference.h), a container has one
// owner, is written in place, and is cloned at once when it is copied:
//
//   let first = &rows[0] as auth(Mutate) &[Int]
//   let copy = rows       // Clones `rows` and `rows[0]`, and shares the other rows.
//   first.append(1)       // Writes in place, and `copy` does not see it.
//
// Moving a resource kills exactly the references to it and into it. Moving one that has no anchor, like
// copying a struct that has none, is one test of a flag.
#pragma once

#include "runtime/reference.h"

namespace cvm {

/// Whether copying or moving the boxed word is more than counting it.
inline bool needsCare(Word word) {
  return isObject(word) && (toObject(word)->flags & Object::kTransferWithCare) != 0;
}

Value transferWithCare(Runtime& runtime, Word word);

/// What assigning, passing or returning a boxed word does: copies a struct or moves a resource.
inline Value transfer(Runtime& runtime, Word word) {
  if (needsCare(word)) [[unlikely]]
    return transferWithCare(runtime, word);
  return Value::share(word);
}

/// As `transfer`, but a struct container is cloned even if it is not referenced.
Value clone(Runtime& runtime, Word word);

/// A copy of a container or a Some that shares all of its contents with `source`. The caller has its count.
Object* copyShallow(Runtime& runtime, const Object& source);

/// Whether the word can be written in place as it is. `makeUnique` decides the other cases.
inline bool isPlainlyUnique(Word word) {
  return !isObject(word) || (toObject(word)->count == 1 && toObject(word)->kind != ObjectKind::Some);
}

/// Readies the boxed value in `place` to be written or anchored, by cloning it if it is shared.
/// `place` must itself be unique: a variable, or a slot of a unique container.
void makeUnique(Runtime& runtime, Word& place);

}  // namespace cvm
