// Structs, resources, contracts, events, enums and attachments: fields at fixed slots.
#pragma once

#include <string>
#include <vector>

#include "runtime/boxing.h"
#include "runtime/name_index.h"

namespace cvm {

/// Where a composite type keeps its fields. Boxed slots come first, then tagged and then raw ones, so that
/// creating and freeing treat each run alike.
struct Layout {
  struct Field {
    std::string name;
    const Type* type;
    /// The checker could not show that it is set before anything reads it. A boxed field holds `kAbsent`
    /// until it is set in any case. With this a scalar one does too, and so it is held as an optional would
    /// be.
    bool mayBeReadUnset = false;
    uint32_t slot = 0;

    bool isGuardedScalar() const { return mayBeReadUnset && type->form != Form::Boxed; }
    bool isScrambled() const { return mayBeReadUnset && isRawPayload(type); }
    /// Whether `kAbsent` in it means that it is unset, and is not just a number.
    bool showsUnset() const {
      return mayBeReadUnset || type->form == Form::Boxed || type->is(TypeKind::Optional);
    }
  };

  /// Slot zero holds nil, or an array of the value's remnant, if it has one, and then its attachments.
  static constexpr uint32_t kAttachmentsSlot = 0;

  /// Assigns the slots. A resource's first field is `uuid`, and an enum's only field is `rawValue`.
  explicit Layout(std::vector<Field> declared, uint32_t enumCases = 0);
  Layout(const Layout&) = delete;
  Layout& operator=(const Layout&) = delete;

  const Field* find(std::string_view name) const { return byName.find(name); }
  /// The size of a composite, with its header.
  size_t bytes() const { return sizeof(Container) + slotCount * sizeof(Word); }

  std::vector<Field> fields;  // In order of declaration.
  NameIndex<const Field> byName;
  uint32_t boxedSlots = 1;
  uint32_t countedSlots = 1;
  uint32_t slotCount = 0;
  uint32_t caseCount;
  std::vector<Word> blank;  // The slots of a new composite.

  /// What a composite keeps in `Object::detail`, so that freeing one need not look for its layout.
  static constexpr uint8_t kManySlots = UINT8_MAX;
  uint8_t countedSlotsInBrief() const { return countedSlots < kManySlots ? countedSlots : kManySlots; }
};

struct Composite : Container {
  const Layout& layout() const { return *type->nominal->layout; }
  Word* slots() { return trailing<Word>(this); }
  const Word* slots() const { return trailing<const Word>(this); }
  std::span<Word> countedSlots() {
    return {slots(), detail != Layout::kManySlots ? detail : layout().countedSlots};
  }
};

/// A composite whose fields are unset, or zero where that cannot be shown.
inline Composite* newComposite(Heap& heap, const Type* type, const Layout& layout) {
  auto* composite = heap.make<Composite>(ObjectKind::Composite, type, layout.slotCount * sizeof(Word));
  composite->detail = layout.countedSlotsInBrief();
  composite->anchor = nullptr;
  std::copy(layout.blank.begin(), layout.blank.end(), composite->slots());
  return composite;
}

/// As `newComposite`. The type must have a layout.
Value makeComposite(Runtime& runtime, const Type* type);
/// The same with every field given, in any form and in order of declaration.
Value makeComposite(Runtime& runtime, const Type* type, std::initializer_list<Value> fields);
/// Each case of an enum is one object that is never freed. So cases are compared and hashed by address, and a
/// register need not count one.
Value makeEnumCase(Runtime& runtime, const Type* type, uint32_t rawValue);
/// A composite whose fields have all been set, as programs may see it: of an enum, the one such case.
Value finishComposite(Runtime& runtime, Value composite);

inline bool isSet(const Composite& composite, const Layout::Field& field) {
  return !field.showsUnset() || composite.slots()[field.slot] != kAbsent;
}

[[noreturn, gnu::cold]] void raiseUnsetField(const Composite& composite, uint32_t slot);

/// An alias of a field, in any form. Aborts if it has not been set.
Value fieldOf(Runtime& runtime, const Composite& composite, const Layout::Field& field);
Value fieldOf(Runtime& runtime, const Composite& composite, std::string_view name);
/// `value` is in any form, and an instance of the field's type.
void setField(Runtime& runtime, Composite& composite, const Layout::Field& field, const Value& value);

/// Aborts with `type-loading` if the boxed word is a composite whose type is gone.
inline void requireLoaded(Word word) {
  if (isObjectOf(word, ObjectKind::Composite) && isStandIn(toObject(word)->type)) [[unlikely]]
    raiseMissing(toObject(word)->type);
}

/// The stored fields that an update has removed from the value's type (stand_ins.h), or null.
Composite* remnantOf(const Composite& composite);
/// For a composite that has no attachments yet.
void setRemnant(Runtime& runtime, Composite& composite, const Value& remnant);

/// The attachments in the order in which they were attached.
std::span<Word> attachmentsOf(const Composite& base);
/// The place of the attachment of `type` in a unique `base`, itself made unique, or null.
Word* findAttachment(Runtime& runtime, Composite& base, const Type* type);
void addAttachment(Runtime& runtime, Composite& base, const Value& attachment);
/// What `attach` gives: `base`, copied or moved, with `attachment` on it.
Value withAttachment(Runtime& runtime, const Composite& base, const Composite& attachment);
void removeAttachment(Runtime& runtime, Composite& base, const Type* type);

}  // namespace cvm
