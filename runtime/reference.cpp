// The tree may be a million levels deep, so every walk over it follows the links and none recurses.
#include "runtime/reference.h"

#include <cassert>

#include "runtime/abort.h"
#include "runtime/boxing.h"

namespace cvm {
namespace {

using State = Reference::State;

/// Beyond this many children, each new one replaces the last if that is unused. Visiting every element of a
/// large collection then leaves a bounded number of anchors behind.
constexpr uint32_t kMostIdleChildren = 1024;

Reference& newReference(Runtime& runtime, State state, Word target) {
  auto& reference = *runtime.heap.make<Reference>(ObjectKind::Reference, nullptr);
  reference.become(state);
  reference.target = target;
  reference.held = reference.alsoHeld = kNil;
  reference.parent = reference.firstChild = nullptr;
  reference.iterations = reference.childCount = reference.hasAccount = 0;
  return reference;
}

Container& containerOf(const Reference& anchor) {
  assert(toObject<Container>(anchor.target)->anchor == &anchor);
  return *toObject<Container>(anchor.target);
}

/// The cases of an enum are shared by all who use them, so one cannot be anchored.
bool hasIdentity(Word word) {
  return isObject(word) && toObject(word)->isContainer() &&
         !toObject(word)->type->isComposite(CompositeKind::Enum);
}

void adoptChild(Reference& parent, Reference& child) {
  ++parent.childCount;
  child.parent = &parent;
  child.link = &parent.firstChild;
  child.nextSibling = std::exchange(parent.firstChild, &child);
  if (child.nextSibling != nullptr) child.nextSibling->link = &child.nextSibling;
}

void leaveParent(Reference& child) {
  if (child.parent == nullptr) return;
  --std::exchange(child.parent, nullptr)->childCount;
  *child.link = child.nextSibling;
  if (child.nextSibling != nullptr) child.nextSibling->link = child.link;
}

void leaveContainer(Reference& anchor) {
  assert(anchor.firstChild == nullptr);
  Container& container = containerOf(anchor);
  container.anchor = nullptr;
  container.flags &= ~(Object::kTransferWithCare | Object::kIterating);
  leaveParent(anchor);
}

void discard(Reference& anchor) {
  assert(!anchor.isInUse());
  leaveContainer(anchor);
  Heap::of(&anchor).deallocate(&anchor);
}

/// Ends an anchor of a resource that is moving, once it has no children left.
void kill(Reference& anchor) {
  if (!anchor.isInUse()) return discard(anchor);
  leaveContainer(anchor);
  if (anchor.state() == State::Kept) --anchor.count;
  if (anchor.held == kNil) anchor.held = retain(anchor.target);
  anchor.target = kAbsent;
  anchor.hasAccount = false;
  anchor.become(State::Dead);
  anchor.flags |= Object::kTransferWithCare;
}

/// Makes an anchor that is in use the only owner of `container`, through one of its own fields.
void hold(Reference& anchor, Word& field, Container& container) {
  assert(field == kNil && container.count == 0);
  if (anchor.state() == State::Kept) --anchor.count;
  anchor.become(State::Holding);
  container.count = 1;
  field = toWord(&container);
}

/// A method of an attachment can reach its base, so a reference to the one keeps the other alive.
Reference* attachmentInUse(const Reference& base) {
  if (toObject(base.target)->kind != ObjectKind::Composite) return nullptr;
  for (Reference* child = base.firstChild; child != nullptr; child = child->nextSibling) {
    const bool isAttachment = toObject(child->target)->type->isComposite(CompositeKind::Attachment);
    if (isAttachment && child->isInUse() && child->alsoHeld == kNil) return child;
  }
  return nullptr;
}

Value anchorContainer(Runtime& runtime, Container& container, Reference* parent) {
  if (parent != nullptr && parent->target == kAbsent) parent = &resolve(runtime, *parent);
  if (parent != nullptr && parent->state() == State::Plain) parent = nullptr;
  if (container.anchor != nullptr) {
    // One that was left from a path with other containers on it is of no use for this path.
    const bool isOnPath = parent == nullptr || container.anchor->parent == parent;
    if (isOnPath || isReferenced(container)) return Value::share(container.anchor);
  }
  if (parent != nullptr && parent->childCount >= kMostIdleChildren)
    isReferenced(containerOf(*parent->firstChild));
  container.anchor = &newReference(runtime, State::Kept, toWord(&container));
  container.flags |= Object::kTransferWithCare;
  if (parent != nullptr) adoptChild(*parent, *container.anchor);
  return Value::share(container.anchor);
}

/// Notes `direct` in a storage reference. That is one anchor, unless the value under its path has changed.
void remember(Runtime& runtime, Reference& storage, Reference& direct) {
  const Word seen = storage.alsoHeld;
  const Word latest = isObjectOf(seen, ObjectKind::Pair) ? (*toObject<Record>(seen))[0] : seen;
  if (latest == toWord(&direct)) return;
  Value all = Value::share(&direct);
  if (seen != kNil) all = makeRecord(runtime, ObjectKind::Pair, nullptr, {all, Value::share(seen)});
  release(std::exchange(storage.alsoHeld, all.take()));
}

[[noreturn]] void raiseDead() {
  raise(AbortCode::InvalidatedResourceReference, "this reference was taken before that happened");
}

}  // namespace

Value makeReference(Runtime& runtime, Word target, Reference* parent) {
  if (hasIdentity(target)) return anchorContainer(runtime, *toObject<Container>(target), parent);
  Reference& reference = newReference(runtime, State::Plain, target);
  reference.held = retain(target);
  return Value::adopt(&reference);
}

Value makeStorageReference(Runtime& runtime, uint64_t account, Value path, const Type* borrowed) {
  Reference& reference = newReference(runtime, State::Storage, kAbsent);
  reference.type = borrowed;
  reference.held = path.take();
  reference.account = account;
  reference.hasAccount = true;
  return Value::adopt(&reference);
}

Reference& resolve(Runtime& runtime, Reference& reference) {
  if (reference.target != kAbsent) return reference;
  if (!reference.isStorage()) raiseDead();
  Reference& direct = runtime.storage->resolve(reference);
  remember(runtime, reference, direct);
  return direct;
}

void requireAlive(Word word) {
  word = withoutSomes(word);
  if (isObjectOf(word, ObjectKind::Reference) && toObject<Reference>(word)->isDead()) raiseDead();
}

bool isReferenced(Container& container) noexcept {
  Reference* const root = container.anchor;
  for (Reference* current = root; current != nullptr;) {
    if (current->isInUse()) return true;
    if (current->firstChild != nullptr) {
      current = current->firstChild;
    } else {
      discard(*std::exchange(current, current == root ? nullptr : current->parent));
    }
  }
  return false;
}

void discardUnusedAnchors(Container& container) noexcept {
  const auto firstLeafOf = [](Reference* anchor) {
    while (anchor->firstChild != nullptr) anchor = anchor->firstChild;
    return anchor;
  };
  Reference* const root = container.anchor;
  // Children come before their parent, so that a parent which they leave childless goes too.
  for (Reference* next = root != nullptr ? firstLeafOf(root) : nullptr; next != nullptr;) {
    Reference& current = *next;
    if (&current == root) {
      next = nullptr;
    } else {
      next = current.nextSibling != nullptr ? firstLeafOf(current.nextSibling) : current.parent;
    }
    if (current.firstChild == nullptr && !current.isInUse()) discard(current);
  }
}

void invalidateReferences(Container& container) noexcept {
  Reference* const root = container.anchor;
  for (Reference* current = root; current != nullptr;) {
    const bool isMortal = isResource(toObject(current->target)->type);
    if (isMortal && current->firstChild != nullptr) {
      current = current->firstChild;
      continue;
    }
    Reference& ended = *std::exchange(current, current == root ? nullptr : current->parent);
    if (isMortal) {
      kill(ended);
    } else {
      // A struct inside a resource that has moved is still there to be read.
      leaveParent(ended);
      ended.hasAccount = false;
    }
  }
}

bool passToReference(Container& container) noexcept {
  Reference& anchor = *container.anchor;
  if (anchor.isInUse()) {
    hold(anchor, anchor.held, container);
    return true;
  }
  if (Reference* attachment = attachmentInUse(anchor)) {
    hold(*attachment, attachment->alsoHeld, container);
    return true;
  }
  // Its contents are about to lose their counts, and each will then find out whether it is still needed.
  while (anchor.firstChild != nullptr) leaveParent(*anchor.firstChild);
  discard(anchor);
  return false;
}

const Reference* owningRoot(const Container& container) {
  const Reference* root = container.anchor;
  if (root == nullptr) return nullptr;
  while (root->parent != nullptr) root = root->parent;
  return root->hasAccount ? root : nullptr;
}

Value beginIteration(Runtime& runtime, Reference& reference) {
  Reference& direct = resolve(runtime, reference);
  Value guard = makeRecord(runtime, ObjectKind::Iteration, primitive(TypeKind::Any), {Value::share(&direct)});
  ++direct.iterations;
  if (direct.state() != State::Plain) containerOf(direct).flags |= Object::kIterating;
  return guard;
}

void endIteration(Reference& reference) noexcept {
  if (--reference.iterations == 0 && isObject(reference.target)) {
    toObject(reference.target)->flags &= ~Object::kIterating;
  }
}

void raiseMutatedDuringIteration() { raise(AbortCode::ContainerMutatedDuringIteration); }

}  // namespace cvm
