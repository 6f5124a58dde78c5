// Value semantics on top of shared objects, and references into them.
//
// A container is shared between its copies until one of them is written: every write first makes each
// container on the path to it unique. A reference needs a value with an identity, so taking one makes the
// path unique and *anchors* each container on it. An anchored container has one owner, is written in place,
// and is cloned at once when it is copied. Anchors form a tree that mirrors the containers and lasts only as
// long as some reference needs it. Moving a resource cuts off its subtree, which kills exactly the references
// to it and into it; moving one that has no anchor costs nothing.
//
// All references to a container are one Reference object. Their entitlements are part of their static types.
#pragma once

#include "runtime/runtime.h"

namespace cvm {

struct Reference : Object {
  /// In any form, and counted. `kAbsent` once the resource has moved, and in a storage reference.
  Word target;
  Reference* parent;  // Counted: the anchor of the container that holds the target.
  Reference* firstChild;
  Reference* nextSibling;
  Reference** link;  // What points at this one in the list of its siblings.
  /// A storage reference's path, or nil. The `type` of a storage reference is the type that it borrows.
  Word path;
  union {
    /// The account of a storage reference, or of the stored value or contract that a root anchor points at.
    uint64_t account;
    /// Of a dead reference, and counted: a register may still borrow what it read through the reference.
    Word formerTarget;
  };
  bool hasAccount;
  uint32_t iterations;  // Loops that are reading the target.

  bool isStorage() const { return path != kNil; }
  bool isDead() const { return target == kAbsent && !isStorage(); }

  /// Stops being the anchor of the target and a child of the parent. Changes no count.
  void detach() {
    if (isObject(target) && toObject(target)->isContainer()) {
      auto* container = toObject<Container>(target);
      container->anchor = nullptr;
      container->flags &= ~(kTransferWithCare | kIterating);
    }
    leaveSiblings();
  }

  void leaveSiblings() {
    if (link == nullptr) return;
    *link = nextSibling;
    if (nextSibling != nullptr) nextSibling->link = link;
    link = nullptr;
  }
};

Value transferWithCare(Runtime& runtime, Word word);

/// What assigning, passing or returning a boxed word does: copies a struct or moves a resource.
inline Value transfer(Runtime& runtime, Word word) {
  if (isObject(word) && (toObject(word)->flags & Object::kTransferWithCare) != 0) [[unlikely]] {
    return transferWithCare(runtime, word);
  }
  return Value::share(word);
}

/// As `transfer`, but a struct container is cloned even if it has no anchor.
Value clone(Runtime& runtime, Word word);

/// A new container with the same contents as a struct container that has no anchor.
Container* cloneShared(Runtime& runtime, const Container& source);

/// Readies the boxed value in `place` to be written or anchored, by cloning it if it is shared.
/// `place` must itself be unique: a variable, or a slot of a unique container.
void makeUnique(Runtime& runtime, Word& place);

/// A reference to `target`, which is in any form and unique. `parent` anchors the container that holds it.
Value makeReference(Runtime& runtime, Word target, Reference* parent = nullptr);
Value makeStorageReference(Runtime& runtime, uint64_t account, Value path, const Type* borrowed);

/// `reference` itself, or the direct reference behind a storage reference. Aborts if it is dead.
Reference& resolve(Runtime& runtime, Reference& reference);

/// What `reference` points at, borrowed and in any form.
inline Word dereference(Runtime& runtime, Reference& reference) {
  return reference.target != kAbsent ? reference.target : resolve(runtime, reference).target;
}

/// Aborts if the boxed word is, or is an optional of, a dead reference.
void requireAlive(Word word);

/// Kills the references to a container and to everything in it.
void invalidateReferences(Container& container);

/// The root anchor above `container` if it is in an account, and otherwise null.
const Reference* owningRoot(const Container& container);

/// Forbids changes to the target of `reference` for as long as the result lives.
Value beginIteration(Runtime& runtime, Reference& reference);
void endIteration(Reference& reference) noexcept;

/// Aborts if a loop is reading `container`. Whatever changes an array or a dictionary calls this first.
void requireNotIterating(const Container& container);

}  // namespace cvm
