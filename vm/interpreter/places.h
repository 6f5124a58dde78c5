// Loads and stores of the places that are one word at a known address: fields, cells and globals.
//
// A locator says where the word is, or gives null if general code must find out. One template each then
// serves for loading, loading to write, and storing.
#pragma once

#include "runtime/composite.h"
#include "vm/interpreter/values.h"

namespace cvm::op {

/// Slot `c` of the composite in `b`.
template <From kFrom>
struct KnownField {
  CVM_INLINE static bool locate(const Cursor& x, Word*& place) {
    place = toObject<Composite>(x.operand<kFrom>(x.pc->b))->slots() + x.pc->c;
    return true;
  }
  static Word& find(Cursor& x) { return toObject<Composite>(x.b())->slots()[x.pc->c]; }
  [[noreturn]] static void raiseUnset(Cursor& x) { raiseUnsetField(*toObject<Composite>(x.b()), x.pc->c); }
};

/// A field of the value in `b`, of whatever type. `pointer` is a cache of slots.
template <bool kIsStore>
struct NamedField {
  CVM_INLINE static bool locate(const Cursor& x, Word*& place) {
    const Word owner = x.b();
    if (!isObjectOf(owner, ObjectKind::Composite)) return false;
    const uint32_t* slot =
        static_cast<const InlineCache<uint32_t>*>(x.pc->pointer)->find(toObject(owner)->type);
    if (slot == nullptr) return false;
    place = toObject<Composite>(owner)->slots() + *slot;
    return true;
  }
  static Word& find(Cursor& x);
  [[noreturn]] static void raiseUnset(Cursor& x) {
    auto& owner = *toObject<Composite>(x.b());
    raiseUnsetField(owner, static_cast<uint32_t>(&find(x) - owner.slots()));
  }
};

/// The content of the cell in `b`.
struct CellContent {
  CVM_INLINE static bool locate(const Cursor& x, Word*& place) {
    place = &(*toObject<Record>(x.b()))[0];
    return true;
  }
  static Word& find(Cursor& x) { return (*toObject<Record>(x.b()))[0]; }
};

/// The global at `pointer`.
template <bool kIsStore>
struct GlobalVariable {
  CVM_INLINE static bool locate(const Cursor& x, Word*& place) {
    auto* global = static_cast<GlobalSlot*>(x.pc->pointer);
    place = &global->value;
    return global->state == GlobalSlot::State::Set;
  }
  static Word& find(Cursor& x) {
    auto& global = *static_cast<GlobalSlot*>(x.pc->pointer);
    if (kIsStore) global.state = GlobalSlot::State::Set;
    if (global.state != GlobalSlot::State::Set) initializeGlobal(x.vm, global);
    return global.value;
  }
};

template <class Locator>
concept MayBeUnset = requires(Cursor& x) {
  Locator::raiseUnset(x);
};

enum class Loading : uint8_t {
  Scalar,  // A raw or tagged word, which is never `kAbsent`.
  Boxed,
  Unique,
};

template <class Locator, Loading kLoading, Counting kCounting>
struct Load {
  CVM_INLINE static Flow fast(Cursor& x) {
    Word* place = nullptr;
    if (!Locator::locate(x, place)) return Flow::General;
    const Word word = *place;
    if (kLoading != Loading::Scalar && MayBeUnset<Locator> && word == kAbsent) return Flow::General;
    if (kLoading == Loading::Unique && !isPlainlyUnique(word)) return Flow::General;
    return x.give(counted<kCounting>(word));
  }
  static Flow general(Cursor& x) {
    Word& place = Locator::find(x);
    if constexpr (kLoading != Loading::Scalar && MayBeUnset<Locator>) {
      if (place == kAbsent) Locator::raiseUnset(x);
    }
    if (kLoading == Loading::Unique) makeUnique(x.runtime(), place);
    return x.give(counted<kCounting>(place));
  }
};

/// Stores the value in `a`.
template <class Locator, bool kIsRaw, Counting kCounting>
struct Store {
  CVM_INLINE static Flow store(Cursor& x, Word& place) {
    const Word old = std::exchange(place, counted<kCounting>(x.a()));
    return kIsRaw ? Flow::Next : x.drop(old);
  }
  CVM_INLINE static Flow fast(Cursor& x) {
    Word* place = nullptr;
    return Locator::locate(x, place) ? store(x, *place) : Flow::General;
  }
  static Flow general(Cursor& x) { return store(x, Locator::find(x)); }
};

/// A cell of `type` that holds `b`.
Flow newCell(Cursor& x);

}  // namespace cvm::op
