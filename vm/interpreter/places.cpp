// Finds fields by name, and makes cells.
#include "vm/interpreter/places.h"

#include "runtime/abort.h"
#include "runtime/dynamic_type.h"

namespace cvm::op {

// The verifier cannot know the field's type, so it is checked here, once for each type that is cached.
template <bool kIsStore>
Word& NamedField<kIsStore>::find(Cursor& x) {
  const Site& site = x.site();
  auto* owner = isObjectOf(x.b(), ObjectKind::Composite) ? toObject<Composite>(x.b()) : nullptr;
  const Layout::Field* field = owner != nullptr ? owner->layout().find(site.name) : nullptr;
  const Type* from = field == nullptr ? nullptr : kIsStore ? x.inputType(1) : field->type;
  const Type* to = field == nullptr ? nullptr : kIsStore ? field->type : site.result;
  const bool isWritable = field != nullptr && !owner->type->nominal->location.empty();
  if (field == nullptr || (kIsStore && !isWritable) || !isSubtype(from, to) || !haveSameForm(from, to)) {
    raise(AbortCode::InvalidBytecode, "`" + displayName(typeOf(x.runtime(), x.b())) +
                                          "` has no fitting field `" + std::string(site.name) + "`");
  }
  // `Never` fits every register, but a load of a number does not look for an unset field.
  if (from->is(TypeKind::Never)) raiseUnsetField(*owner, field->slot);
  static_cast<InlineCache<uint32_t>*>(x.pc->pointer)->add(owner->type, field->slot);
  return owner->slots()[field->slot];
}

template struct NamedField<false>;
template struct NamedField<true>;

Flow newCell(Cursor& x) {
  const bool isRaw = x.pc->type->element->form == Form::Raw;
  auto* cell =
      x.runtime().heap.make<Record>(isRaw ? ObjectKind::RawCell : ObjectKind::Cell, x.pc->type, sizeof(Word));
  cell->detail = 1;
  (*cell)[0] = isRaw ? x.b() : retain(x.b());
  return x.give(toWord(cell));
}

}  // namespace cvm::op
