// Structs, resources, contracts, events, enums and attachments: fields at fixed slots.
#pragma once

#include <string>
#include <vector>

#include "runtime/name_index.h"
#include "runtime/runtime.h"

namespace cvm {

/// Where a composite type keeps its fields. Boxed slots come first, then tagged and then raw ones, so that
/// creating and freeing treat each run alike.
struct Layout {
  struct Field {
    std::string name;
    const Type* type;
    uint32_t slot = 0;
  };

  /// Slot zero holds nil, or an array of the value's attachments.
  static constexpr uint32_t kAttachmentsSlot = 0;

  /// Assigns the slots. A resource's first field is `uuid`, and an enum's only field is `rawValue`.
  explicit Layout(std::vector<Field> declared, uint32_t enumCases = 0);
  Layout(const Layout&) = delete;
  Layout& operator=(const Layout&) = delete;

  const Field* find(std::string_view name) const { return byName.find(name); }

  std::vector<Field> fields;  // In order of declaration.
  NameIndex<const Field> byName;
  uint32_t boxedSlots = 1;
  uint32_t countedSlots = 1;
  uint32_t slotCount = 0;
  uint32_t caseCount;
};

struct Composite : Container {
  const Layout& layout() const { return *type->nominal->layout; }
  Word* slots() { return trailing<Word>(this); }
  const Word* slots() const { return trailing<const Word>(this); }
};

/// A composite whose boxed fields are `kAbsent` and whose numbers are zero.
inline Composite* newComposite(Heap& heap, const Type* type, const Layout& layout) {
  auto* composite = heap.make<Composite>(ObjectKind::Composite, type, layout.slotCount * sizeof(Word));
  composite->anchor = nullptr;
  Word* slots = composite->slots();
  slots[Layout::kAttachmentsSlot] = kNil;
  for (uint32_t slot = 1, end = layout.slotCount; slot < end; ++slot)
    slots[slot] = slot < layout.boxedSlots ? kAbsent : 0;
  return composite;
}

/// As `newComposite`. The type must have a layout.
Value makeComposite(Runtime& runtime, const Type* type);
/// The same with every field given, in any form and in order of declaration.
Value makeComposite(Runtime& runtime, const Type* type, std::initializer_list<Value> fields);
Value makeEnumCase(Runtime& runtime, const Type* type, uint32_t rawValue);

[[noreturn, gnu::cold]] void raiseUnsetField(const Composite& composite, uint32_t slot);

/// An alias of a field, in any form. Aborts if it has not been set.
Value fieldOf(Runtime& runtime, const Composite& composite, const Layout::Field& field);
Value fieldOf(Runtime& runtime, const Composite& composite, std::string_view name);
/// `value` is in any form, and an instance of the field's type.
void setField(Composite& composite, const Layout::Field& field, const Value& value);

/// The attachments in the order in which they were attached.
std::span<Word> attachmentsOf(const Composite& base);
/// The place of the attachment of `type` in a unique `base`, itself made unique, or null.
Word* findAttachment(Runtime& runtime, Composite& base, const Type* type);
void addAttachment(Runtime& runtime, Composite& base, const Value& attachment);
/// What `attach` gives: `base`, copied or moved, with `attachment` on it.
Value withAttachment(Runtime& runtime, const Composite& base, const Composite& attachment);
void removeAttachment(Runtime& runtime, Composite& base, const Type* type);

}  // namespace cvm
