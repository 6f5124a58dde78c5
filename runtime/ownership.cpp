// Copying and moving.
#include "runtime/ownership.h"

#include <cstring>

#include "runtime/boxing.h"
#include "runtime/composite.h"
#include "runtime/paged.h"

namespace cvm {
namespace {

bool isStructContainer(Word word) {
  if (!isObject(word) || !toObject(word)->isContainer()) return false;
  const Type* type = toObject(word)->type;
  return !isResource(type) && !type->isComposite(CompositeKind::Contract) &&
         !type->isComposite(CompositeKind::Transaction) && !type->isComposite(CompositeKind::Enum);
}

/// As `forEachPart`. The parts of a paged container are its leaves.
template <class Visit>
void forEachSlot(Object& object, Visit visit) {
  object.isPaged() ? pagesOf(static_cast<Container&>(object)).forEachLeaf(visit) : forEachPart(object, visit);
}

Object* copyBits(Runtime& runtime, const Object& source) {
  if (source.kind == ObjectKind::Composite) {
    const auto& composite = static_cast<const Composite&>(source);
    const size_t slotCount = composite.layout().slotCount;
    auto* copy = runtime.heap.make<Composite>(ObjectKind::Composite, source.type, slotCount * sizeof(Word));
    copy->detail = source.detail;
    copy->anchor = nullptr;
    for (size_t slot = 0; slot < slotCount; ++slot) copy->slots()[slot] = composite.slots()[slot];
    return copy;
  }
  if (source.kind == ObjectKind::Array) {
    const auto& array = static_cast<const Array&>(source);
    const size_t bytes = array.length * elementSize(array.packing());
    runtime.meter.chargeBytes(bytes);
    auto* copy = toObject<Array>(makeArray(runtime, source.type, array.length).take());
    std::memcpy(copy->data, array.data, bytes);
    copy->length = array.length;
    return copy;
  }
  if (source.kind == ObjectKind::Dictionary)
    return copyDictionaryBits(runtime, static_cast<const Dictionary&>(source));
  Object* some = toObject(makeSome(runtime, Value::nil()).take());
  static_cast<Record&>(*some)[0] = static_cast<const Record&>(source)[0];
  return some;
}

/// The struct container with an anchor that `word` is, or is an optional of; otherwise null.
Container* anchoredStruct(Word word) {
  if (!needsCare(word)) return nullptr;
  const Word payload = withoutSomes(word);
  const bool isAnchored = isStructContainer(payload) && toObject<Container>(payload)->anchor != nullptr;
  return isAnchored ? toObject<Container>(payload) : nullptr;
}

/// Clones `source` and every anchored container in it; the rest is shared. Unused anchors must have been
/// discarded.
Value cloneAnchored(Runtime& runtime, const Object& source) {
  Value root = Value::adopt(copyShallow(runtime, source));
  std::vector<Object*> pending;
  for (Object* copy = &root.as<Object>();;) {
    const bool isComposite = copy->kind == ObjectKind::Composite;
    forEachSlot(*copy, [&](Word& slot) {
      // A leaf and the list of attachments have no anchors of their own, though what is in them may.
      const bool isAttachmentList = isComposite && &slot == static_cast<Composite*>(copy)->slots();
      const bool isHidden = (isAttachmentList || copy->isPaged()) && slot != kNil;
      if (!isHidden && anchoredStruct(slot) == nullptr) return;
      Object* inner = copyShallow(runtime, *toObject(slot));
      release(std::exchange(slot, toWord(inner)));
      pending.push_back(inner);
    });
    if (pending.empty()) return root;
    copy = pending.back();
    pending.pop_back();
  }
}

}  // namespace

Object* copyShallow(Runtime& runtime, const Object& source) {
  if (source.isPaged()) return toObject(pagesOf(static_cast<const Container&>(source)).copy().take());
  Object* copy = copyBits(runtime, source);
  forEachPart(*copy, retain);
  return copy;
}

Value transferWithCare(Runtime& runtime, Word word) {
  const Word payload = withoutSomes(word);
  if (!isObject(payload) || !toObject(payload)->isContainer()) {
    requireAlive(payload);
    return Value::share(word);
  }
  auto& container = *toObject<Container>(payload);
  if (isResource(container.type)) {
    invalidateReferences(container);
  } else if (isStructContainer(payload)) {
    discardUnusedAnchors(container);
    if (container.anchor != nullptr) return cloneAnchored(runtime, *toObject(word));
  }
  return Value::share(word);
}

Value clone(Runtime& runtime, Word word) {
  if (!isStructContainer(word)) return transfer(runtime, word);
  auto& container = *toObject<Container>(word);
  discardUnusedAnchors(container);
  return container.anchor != nullptr ? cloneAnchored(runtime, container)
                                     : Value::adopt(copyShallow(runtime, container));
}

void makeUnique(Runtime& runtime, Word& place) {
  Word* slot = &place;
  for (; isObjectOf(*slot, ObjectKind::Some); slot = &(*toObject<Record>(*slot))[0]) {
    if (toObject(*slot)->count > 1)
      release(std::exchange(*slot, toWord(copyShallow(runtime, *toObject(*slot)))));
  }
  if (!isObject(*slot) || toObject(*slot)->count == 1 || !toObject(*slot)->isContainer()) return;
  auto& container = *toObject<Container>(*slot);
  if (!isStructContainer(*slot) || isReferenced(container)) return;
  release(std::exchange(*slot, toWord(copyShallow(runtime, container))));
}

}  // namespace cvm
