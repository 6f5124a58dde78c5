// Frees objects. A value may be a million levels deep, so those that await their turn are chained through
// their own memory rather than through the native stack.
#include <cstring>

#include "runtime/array.h"
#include "runtime/composite.h"
#include "runtime/entry_cursor.h"
#include "runtime/paged.h"
#include "runtime/reference.h"

namespace cvm {
namespace {

class Disposer {
 public:
  explicit Disposer(Heap& heap) : heap_(heap) {}

  [[gnu::always_inline]] void run(Object* object) {
    if (!needsEmptying(object)) object = takePending();
    for (; object != nullptr; object = takePending()) {
      dropContents(object);
      heap_.deallocate(object);
    }
  }

 private:
  /// A dead container has no anchor, and no other object needs its type to be freed.
  static void* linkOf(Object* object) {
    if (object->isContainer()) return &static_cast<Container*>(object)->anchor;
    return &object->type;
  }

  void postpone(Object* object) {
    std::memcpy(linkOf(object), &pending_, sizeof(void*));
    pending_ = object;
  }

  Object* takePending() {
    Object* object = pending_;
    if (object != nullptr) std::memcpy(&pending_, linkOf(object), sizeof(void*));
    return object;
  }

  [[gnu::always_inline]] void drop(Word word) {
    if (isObject(word) && --toObject(word)->count == 0 && needsEmptying(toObject(word)))
      postpone(toObject(word));
  }

  [[gnu::always_inline]] void drop(std::span<const Word> words) {
    for (const Word word : words) drop(word);
  }

  /// Takes an object whose count has just reached zero. Returns false if that has settled it: because it held
  /// nothing and has been freed, or because it lives on.
  [[gnu::always_inline]] bool needsEmptying(Object* object) {
    if (object->isContainer()) {
      auto& container = *static_cast<Container*>(object);
      const bool isWatched = (container.flags & (Object::kTransferWithCare | Object::kHasCursors)) != 0;
      return !isWatched || !findsNewOwner(container);
    }
    if (object->kind == ObjectKind::String && static_cast<String*>(object)->offsets == kNil) {
      heap_.deallocate(object);
      return false;
    }
    return otherNeedsEmptying(object);
  }

  static bool findsNewOwner(Container& container) {
    if (container.anchor != nullptr && passToReference(container)) return true;
    return (container.flags & Object::kHasCursors) != 0 && passToCursors(static_cast<Dictionary&>(container));
  }

  [[gnu::noinline]] bool otherNeedsEmptying(Object* object) {
    if (object->kind == ObjectKind::BigInt) {
      heap_.abandon(static_cast<BigInt*>(object));
      return false;
    }
    if (object->kind != ObjectKind::Reference) return true;
    auto& reference = *static_cast<Reference*>(object);
    if (reference.state() != Reference::State::Holding) return true;
    // The container keeps its anchor again, and frees it when its own turn comes.
    reference.become(Reference::State::Kept);
    reference.count = 1;
    const std::array held = {std::exchange(reference.held, kNil), std::exchange(reference.alsoHeld, kNil)};
    drop(held);
    return false;
  }

  [[gnu::always_inline]] void dropContents(Object* object) {
    if (object->kind == ObjectKind::Composite) return drop(static_cast<Composite*>(object)->countedSlots());
    if (object->kind == ObjectKind::Array) return dropArray(*static_cast<Array*>(object));
    dropOtherContents(object);
  }

  [[gnu::noinline]] void dropOtherContents(Object* object) {
    switch (object->kind) {
      case ObjectKind::Dictionary: return dropDictionary(*static_cast<Dictionary*>(object));
      case ObjectKind::String: return drop(static_cast<String*>(object)->offsets);
      case ObjectKind::Closure: return drop(static_cast<Closure*>(object)->captures());
      case ObjectKind::EntryCursor: return drop(endCursor(*static_cast<EntryCursor*>(object)));
      case ObjectKind::Reference:
        drop(static_cast<Reference*>(object)->held);
        return drop(static_cast<Reference*>(object)->alsoHeld);
      case ObjectKind::Iteration:
        endIteration(*toObject<Reference>((*static_cast<Record*>(object))[0]));
        [[fallthrough]];
      case ObjectKind::TaggedBox:
      case ObjectKind::Some:
      case ObjectKind::Path:
      case ObjectKind::Capability:
      case ObjectKind::Range:
      case ObjectKind::Pair:
      case ObjectKind::Cell: return drop(static_cast<Record*>(object)->slots());
      case ObjectKind::BigInt:
      case ObjectKind::RawBox:
      case ObjectKind::RawCell:
      case ObjectKind::Array:
      case ObjectKind::Composite: return;
    }
  }

  [[gnu::always_inline]] void dropArray(Array& array) {
    if (array.packing() == Packing::Counted) drop(array.elements<Word>());
    if (array.hasInlineData()) return;
    array.isPaged() ? dropPages(pagesOf(array)) : heap_.deallocate(array.block(), array.blockBytes());
  }

  [[gnu::noinline]] void dropPages(Pages& pages) {
    pages.forEachLeaf([this](Word& leaf) { drop(std::exchange(leaf, kNil)); });
    delete &pages;
  }

  void dropDictionary(Dictionary& dictionary) {
    if (dictionary.isPaged()) return dropPages(pagesOf(dictionary));
    forEachCountedWord(dictionary, [this](Word word) { drop(word); });
    if (dictionary.capacity != 0) heap_.deallocate(dictionary.entries, dictionary.storageBytes());
  }

  Heap& heap_;
  Object* pending_ = nullptr;
};

}  // namespace

void Heap::dispose(Object* object) noexcept { Disposer(*this).run(object); }

void dispose(Object* object) noexcept { Heap::of(object).dispose(object); }

}  // namespace cvm
