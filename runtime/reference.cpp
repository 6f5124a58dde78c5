// References, and the tree of anchors that ownership.h describes.
#include "runtime/abort.h"
#include "runtime/boxing.h"
#include "runtime/ownership.h"

namespace cvm {
namespace {

Reference* newReference(Runtime& runtime, Word target) {
  auto* reference = runtime.heap.make<Reference>(ObjectKind::Reference, nullptr);
  reference->target = retain(target);
  reference->parent = nullptr;
  reference->firstChild = nullptr;
  reference->link = nullptr;
  reference->path = kNil;
  reference->hasAccount = false;
  reference->iterations = 0;
  return reference;
}

void adoptChild(Reference& parent, Reference& child) {
  ++parent.count;
  child.parent = &parent;
  child.link = &parent.firstChild;
  child.nextSibling = std::exchange(parent.firstChild, &child);
  if (child.nextSibling != nullptr) child.nextSibling->link = &child.nextSibling;
}

[[noreturn]] void raiseDead() {
  raise(AbortCode::InvalidatedResourceReference, "this reference was taken before that happened");
}

/// Cuts `reference`, which has no children left, out of the tree. It dies if it points at a resource; a
/// struct inside a moved resource is still there to be read.
void sever(Reference& reference) {
  const Value self = Value::share(&reference);
  Reference* parent = std::exchange(reference.parent, nullptr);
  reference.leaveSiblings();
  reference.hasAccount = false;
  if (isResource(toObject(reference.target)->type)) {
    reference.detach();
    reference.flags |= Object::kTransferWithCare;
    reference.formerTarget = std::exchange(reference.target, kAbsent);
  }
  if (parent != nullptr) release(toWord(parent));
}

}  // namespace

Value makeReference(Runtime& runtime, Word target, Reference* parent) {
  if (!isObject(target) || !toObject(target)->isContainer())
    return Value::adopt(newReference(runtime, target));
  auto& container = *toObject<Container>(target);
  if (container.anchor != nullptr) return Value::share(container.anchor);
  if (parent != nullptr && parent->target == kAbsent) parent = &resolve(runtime, *parent);
  container.anchor = newReference(runtime, target);
  container.flags |= Object::kTransferWithCare;
  if (parent != nullptr) adoptChild(*parent, *container.anchor);
  return Value::adopt(container.anchor);
}

Value makeStorageReference(Runtime& runtime, uint64_t account, Value path, const Type* borrowed) {
  Reference* reference = newReference(runtime, kAbsent);
  reference->type = borrowed;
  reference->path = path.take();
  reference->account = account;
  reference->hasAccount = true;
  return Value::adopt(reference);
}

Reference& resolve(Runtime& runtime, Reference& reference) {
  if (reference.target != kAbsent) return reference;
  if (!reference.isStorage()) raiseDead();
  return runtime.storage->resolve(reference);
}

void requireAlive(Word word) {
  word = withoutSomes(word);
  if (isObjectOf(word, ObjectKind::Reference) && toObject<Reference>(word)->isDead()) raiseDead();
}

void invalidateReferences(Container& container) {
  if (container.anchor == nullptr) return;
  // Leaves first, without recursion. Holding the anchor that is being visited keeps its ancestors alive.
  const Value root = Value::share(container.anchor);
  for (Value current = root;;) {
    auto& reference = current.as<Reference>();
    if (reference.firstChild != nullptr && isResource(toObject(reference.target)->type)) {
      current = Value::share(reference.firstChild);
    } else if (current.word() == root.word()) {
      return sever(reference);
    } else {
      Value parent = Value::share(reference.parent);
      sever(reference);
      current = std::move(parent);
    }
  }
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
  if (isObject(direct.target) && toObject(direct.target)->isContainer()) {
    toObject(direct.target)->flags |= Object::kIterating;
  }
  return guard;
}

void endIteration(Reference& reference) noexcept {
  if (--reference.iterations == 0 && isObject(reference.target)) {
    toObject(reference.target)->flags &= ~Object::kIterating;
  }
}

void requireNotIterating(const Container& container) {
  if ((container.flags & Object::kIterating) != 0) raise(AbortCode::ContainerMutatedDuringIteration);
}

}  // namespace cvm
