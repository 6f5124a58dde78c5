// Frees objects. A value may be a million levels deep, so those that await their turn are chained through
// their own memory rather than through the native stack.
#include <cstring>

#include "runtime/array.h"
#include "runtime/composite.h"
#include "runtime/dictionary.h"
#include "runtime/ownership.h"

namespace cvm {
namespace {

/// Most garbage holds nothing, and needs no more than to be put back.
bool isLeaf(const Object* object) {
  if (object->kind == ObjectKind::String) return static_cast<const String*>(object)->offsets == kNil;
  return object->kind == ObjectKind::RawBox;
}

class Disposer {
 public:
  explicit Disposer(Heap& heap) : heap_(heap) {}

  [[gnu::noinline, gnu::flatten]] void run(Object* object) {
    for (;;) {
      dropContents(object);
      heap_.deallocate(object);
      if (pending_ == nullptr) return;
      object = pending_;
      std::memcpy(&pending_, linkOf(object), sizeof(void*));
    }
  }

 private:
  /// A dead container has no anchor, and no other object needs its type to be freed.
  static void* linkOf(Object* object) {
    if (object->isContainer()) return &static_cast<Container*>(object)->anchor;
    return &object->type;
  }

  [[gnu::always_inline]] void drop(Word word) {
    if (isObject(word) && --toObject(word)->count == 0) schedule(toObject(word));
  }

  void schedule(Object* object) {
    if (isLeaf(object)) return heap_.deallocate(object);
    if (object->kind == ObjectKind::BigInt) return heap_.abandon(static_cast<BigInt*>(object));
    std::memcpy(linkOf(object), &pending_, sizeof(void*));
    pending_ = object;
  }

  void drop(std::span<const Word> words) {
    for (const Word word : words) drop(word);
  }

  void dropContents(Object* object) {
    switch (object->kind) {
      case ObjectKind::Composite: {
        auto* composite = static_cast<Composite*>(object);
        return drop({composite->slots(), composite->layout().countedSlots});
      }
      case ObjectKind::Reference: return dropReference(*static_cast<Reference*>(object));
      case ObjectKind::Array: return dropArray(*static_cast<Array*>(object));
      case ObjectKind::Dictionary: return dropDictionary(*static_cast<Dictionary*>(object));
      case ObjectKind::String: return drop(static_cast<String*>(object)->offsets);
      case ObjectKind::Closure: return drop(static_cast<Closure*>(object)->captures());
      case ObjectKind::Iteration:
        endIteration(*toObject<Reference>((*static_cast<Record*>(object))[0]));
        [[fallthrough]];
      case ObjectKind::TaggedBox:
      case ObjectKind::Some:
      case ObjectKind::Path:
      case ObjectKind::Capability:
      case ObjectKind::Range:
      case ObjectKind::Cell: return drop(static_cast<Record*>(object)->slots());
      case ObjectKind::BigInt:
      case ObjectKind::RawBox:
      case ObjectKind::RawCell: return;
    }
  }

  void dropReference(Reference& reference) {
    reference.detach();
    drop(reference.isDead() ? reference.formerTarget : reference.target);
    drop(reference.path);
    if (reference.parent != nullptr) drop(toWord(reference.parent));
  }

  void dropArray(Array& array) {
    if (array.packing() == Packing::Counted) drop(array.elements<Word>());
    if (!array.hasInlineData()) heap_.deallocate(array.data, array.capacity * elementSize(array.packing()));
  }

  void dropDictionary(Dictionary& dictionary) {
    for (const Dictionary::Entry& entry : dictionary.allEntries()) {
      drop(entry.key);
      drop(entry.value);
    }
    if (dictionary.capacity != 0) heap_.deallocate(dictionary.entries, dictionary.storageBytes());
  }

  Heap& heap_;
  Object* pending_ = nullptr;
};

}  // namespace

void dispose(Object* object) noexcept {
  Heap& heap = Heap::of(object);
  if (isLeaf(object)) return heap.deallocate(object);
  if (object->kind == ObjectKind::BigInt) return heap.abandon(static_cast<BigInt*>(object));
  Disposer(heap).run(object);
}

}  // namespace cvm
