// Loads and stores of the places that are one word at a known address: fields, cells and globals.
//
// A locator says where the word is, or gives null if general code must find out. One template each then
// serves for loading, loading to write, and storing.
#pragma once

#include "runtime/composite.h"
#include "vm/interpreter/values.h"

namespace cvm::op {

enum class Location : uint8_t { KnownField, NamedField, Cell, Global };

/// Slot `c` of the composite in `b`.
template <From kFrom>
struct KnownField {
  static constexpr Location kLocation = Location::KnownField;
  static constexpr From kOwner = kFrom;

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
  static constexpr Location kLocation = Location::NamedField;
  static constexpr From kOwner = From::Slot;

  CVM_INLINE static bool locate(const Cursor& x, Word*& place) {
    const Word owner = x.b();
    if (!isObjectOf(owner, ObjectKind::Composite)) return false;
    const uint32_t* slot = x.cache<uint32_t>().find(toObject(owner)->type);
    if (slot == nullptr) return false;
    place = toObject<Composite>(owner)->slots() + *slot;
    return true;
  }
  /// Checks that the field is there and has a fitting type.
  static const Layout::Field& lookUp(Cursor& x);
  static Word& find(Cursor& x) { return toObject<Composite>(x.b())->slots()[lookUp(x).slot]; }
  [[noreturn]] static void raiseUnset(Cursor& x) {
    auto& owner = *toObject<Composite>(x.b());
    raiseUnsetField(owner, static_cast<uint32_t>(&find(x) - owner.slots()));
  }
};

/// The content of the cell in `b`.
struct CellContent {
  static constexpr Location kLocation = Location::Cell;
  static constexpr From kOwner = From::Slot;

  CVM_INLINE static bool locate(const Cursor& x, Word*& place) {
    place = &(*toObject<Record>(x.b()))[0];
    return true;
  }
  static Word& find(Cursor& x) { return (*toObject<Record>(x.b()))[0]; }
};

/// The global at `pointer`.
template <bool kIsStore>
struct GlobalVariable {
  static constexpr Location kLocation = Location::Global;
  static constexpr From kOwner = From::Slot;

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

// A scalar field that may be read while it is unset is never cached by name, and goes through these.
Flow loadGuarded(Cursor& x, const Layout::Field& field);
Flow storeGuarded(Cursor& x, const Layout::Field& field);

enum class Loading : uint8_t {
  Scalar,   // A raw or tagged word that is never `kAbsent`.
  Checked,  // Any other.
  Unique,
};

template <class Locator, Loading kLoading, Counting kCounting>
struct Load : Is<StepKind::Load, Fields{Result, First, Literal, SiteIndex, Pointer}, Locator::kLocation,
                 Locator::kOwner, kLoading, kCounting> {
  CVM_INLINE static Flow fast(Cursor& x) {
    Word* place = nullptr;
    if (!Locator::locate(x, place)) return Flow::General;
    const Word word = *place;
    if (kLoading != Loading::Scalar && MayBeUnset<Locator> && word == kAbsent) return Flow::General;
    if (kLoading == Loading::Unique && !isPlainlyUnique(word)) return Flow::General;
    return x.give(counted<kCounting>(word));
  }
  static Flow general(Cursor& x) {
    if constexpr (Locator::kLocation == Location::NamedField) {
      if (const Layout::Field& field = Locator::lookUp(x); field.isGuardedScalar())
        return loadGuarded(x, field);
    }
    Word& place = Locator::find(x);
    if constexpr (kLoading != Loading::Scalar && MayBeUnset<Locator>) {
      if (place == kAbsent) Locator::raiseUnset(x);
    }
    if (kLoading == Loading::Unique) makeUnique(x.runtime(), place);
    return x.give(counted<kCounting>(place));
  }
};

/// Stores the value in `a`. `kReleases` is false if the place is raw, or holds nothing yet.
template <class Locator, bool kReleases, Counting kCounting>
struct Store : Is<StepKind::Store, Fields{Input, First, Literal, SiteIndex, Pointer}, Locator::kLocation,
                  Locator::kOwner, kReleases, kCounting> {
  CVM_INLINE static Flow store(Cursor& x, Word& place) {
    const Word old = kReleases ? place : kNil;
    place = counted<kCounting>(x.a());
    return x.drop(old);
  }
  CVM_INLINE static Flow fast(Cursor& x) {
    Word* place = nullptr;
    return Locator::locate(x, place) ? store(x, *place) : Flow::General;
  }
  static Flow general(Cursor& x) {
    if constexpr (Locator::kLocation == Location::NamedField) {
      if (const Layout::Field& field = Locator::lookUp(x); field.isGuardedScalar())
        return storeGuarded(x, field);
    }
    return store(x, Locator::find(x));
  }
};

struct NewCell : Plain<StepKind::NewCell> {
  static Flow general(Cursor& x);
};

}  // namespace cvm::op
