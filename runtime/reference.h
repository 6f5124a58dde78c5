// References, and the tree of anchors that gives a container an identity while one points at it or into it.
//
// All references to a container are one object, its *anchor*. Taking a reference anchors each container on
// the path, and links each anchor under that of the container which holds it:
//
//   let card = &album.pages[2].cards[7]        album ─ pages ─ pages[2] ─ cards ─ cards[7]
//                                                                                    └ in use
//
// An anchor is *in use* while some value holds it, and a container is *referenced* while an anchor in its
// subtree is in use. ownership.h says what follows from that for copies and moves.
//
// A container *keeps* its anchor when the last reference goes, so taking the next one is one increment. An
// anchor that nothing uses is only a cache, and no program can see it: whatever would treat a referenced
// container differently asks `isReferenced`, which discards such anchors as it looks. Each is discarded once,
// so that work is paid for by the making of the anchor.
//
// A reference must also keep its target alive. Were it to count the target all the time, the two would form a
// cycle. So it does only once nothing else does: the container then stops counting its anchor, and the anchor
// *holds* the container. When the last reference goes they change places again, and both are freed.
//
// The entitlements of a reference are part of its static type, and are not here.
#pragma once

#include "runtime/runtime.h"

namespace cvm {

struct Reference : Object {
  enum class State : uint8_t {
    Kept,     // An anchor, of whose counts one is its container's.
    Holding,  // An anchor that its container does not count, because it holds that container or its base.
    Plain,    // It points at a value that has no identity, such as a number.
    Storage,  // It points at whatever is stored under a path. Its `type` is the type that it borrows.
    Dead,     // It pointed at a resource that has moved.
  };

  /// In any form, and not counted. `kAbsent` in a dead or storage reference.
  Word target;
  /// Nil, or counted: the target if nothing else is sure to hold it, or a storage reference's path. A dead
  /// reference holds its former target, since a register may still borrow what it read through it.
  Word held;
  /// Nil, or counted: the base that only this reference to an attachment still needs, or the anchors that a
  /// storage reference has led to.
  Word alsoHeld;
  Reference* parent;  // The anchor of the container that holds the target.
  Reference* firstChild;
  Reference** link;  // What points at this one in the list of its siblings.
  union {
    Reference* nextSibling;
    /// The account of a storage reference, or of the stored value or contract that a root anchor points at.
    uint64_t account;
  };
  uint32_t iterations;  // Loops that are reading the target.
  uint32_t childCount : 31;
  uint32_t hasAccount : 1;

  State state() const { return static_cast<State>(detail); }
  void become(State next) { detail = static_cast<uint8_t>(next); }
  bool isStorage() const { return state() == State::Storage; }
  bool isDead() const { return state() == State::Dead; }
  bool isInUse() const { return count > 1 || state() != State::Kept; }
  Word path() const { return held; }
};

/// A reference to `target`, which is in any form and unique. `parent` anchors the container that holds it.
Value makeReference(Runtime& runtime, Word target, Reference* parent = nullptr);
Value makeStorageReference(Runtime& runtime, uint64_t account, Value path, const Type* borrowed);

/// `reference` itself, or the direct reference behind a storage reference. Aborts if it is dead. The result
/// lives at least as long as `reference`.
Reference& resolve(Runtime& runtime, Reference& reference);

/// What `reference` points at, borrowed and in any form.
inline Word dereference(Runtime& runtime, Reference& reference) {
  return reference.target != kAbsent ? reference.target : resolve(runtime, reference).target;
}

/// Aborts if the boxed word is, or is an optional of, a dead reference.
void requireAlive(Word word);

/// Whether some reference points at `container` or into it. If not, it is left with no anchor.
bool isReferenced(Container& container) noexcept;
/// Leaves anchors only on those containers in `container`, itself included, that are referenced.
void discardUnusedAnchors(Container& container) noexcept;

/// Kills the references to a resource and to every resource in it.
void invalidateReferences(Container& container) noexcept;

/// For an anchored container whose count has reached zero. Returns true if a reference has taken it over, and
/// otherwise frees the anchor.
bool passToReference(Container& container) noexcept;

/// The root anchor above `container` if it is in an account, and otherwise null.
const Reference* owningRoot(const Container& container);

/// Forbids changes to the target of `reference` for as long as the result lives.
Value beginIteration(Runtime& runtime, Reference& reference);
void endIteration(Reference& reference) noexcept;

[[noreturn, gnu::cold]] void raiseMutatedDuringIteration();

/// Aborts if a loop is reading `container`. Whatever changes an array or a dictionary calls this first.
inline void requireNotIterating(const Container& container) {
  if ((container.flags & Object::kIterating) != 0) raiseMutatedDuringIteration();
}

}  // namespace cvm
