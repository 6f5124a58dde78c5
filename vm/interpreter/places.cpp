// Finds fields by name, and makes cells.
#include "vm/interpreter/places.h"

#include "runtime/abort.h"
#include "runtime/dynamic_type.h"

namespace cvm::op {

// The verifier cannot know the field's type, so it is checked here, once for each type that is cached.
template <bool kIsStore>
const Layout::Field& NamedField<kIsStore>::lookUp(Cursor& x) {
  const Site& site = x.site();
  requireLoaded(x.b());
  auto* owner = isObjectOf(x.b(), ObjectKind::Composite) ? toObject<Composite>(x.b()) : nullptr;
  const Layout::Field* field = owner != nullptr ? owner->layout().find(site.name) : nullptr;
  const Type* from = field == nullptr ? nullptr : kIsStore ? x.inputType(1) : field->type;
  const Type* to = field == nullptr ? nullptr : kIsStore ? field->type : site.result;
  const bool isWritable = field != nullptr && !owner->type->nominal->location.empty();
  // A store is chosen by the form of its value, and releases the old word unless that is raw.
  const auto isStorable = [&] { return isWritable && (from->form == Form::Raw) == (to->form == Form::Raw); };
  if (field == nullptr || (kIsStore && !isStorable()) || !isSubtype(from, to) || !haveSameForm(from, to)) {
    raise(AbortCode::InvalidBytecode, "`" + displayName(typeOf(x.runtime(), x.b())) +
                                          "` has no fitting field `" + std::string(site.name) + "`");
  }
  // `Never` fits every register, but a load of a number does not look for an unset field.
  if (withoutOptionals(from)->is(TypeKind::Never) && !kIsStore && !isSet(*owner, *field))
    raiseUnsetField(*owner, field->slot);
  if (!field->isGuardedScalar()) x.cache<uint32_t>().add(owner->type, field->slot);
  return *field;
}

template struct NamedField<false>;
template struct NamedField<true>;

Flow loadGuarded(Cursor& x, const Layout::Field& field) {
  return x.giveAny(fieldOf(x.runtime(), *toObject<Composite>(x.b()), field));
}

Flow storeGuarded(Cursor& x, const Layout::Field& field) {
  setField(x.runtime(), *toObject<Composite>(x.b()), field, box(x.runtime(), x.a(), x.inputType(1)));
  return Flow::Next;
}

Flow NewCell::general(Cursor& x) {
  const Type* type = x.site().result;
  const bool isRaw = type->element->form == Form::Raw;
  auto* cell =
      x.runtime().heap.make<Record>(isRaw ? ObjectKind::RawCell : ObjectKind::Cell, type, sizeof(Word));
  cell->detail = 1;
  (*cell)[0] = isRaw ? x.b() : retain(x.b());
  return x.give(toWord(cell));
}

}  // namespace cvm::op
