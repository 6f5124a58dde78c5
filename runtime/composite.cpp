// Fields in any form, for native code, and attachments, which are few enough to be searched in order.
#include "runtime/composite.h"

#include <algorithm>

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/ownership.h"

namespace cvm {
namespace {

std::span<Word> extrasOf(const Composite& base) {
  const Word list = base.slots()[Layout::kAttachmentsSlot];
  return list == kNil ? std::span<Word>() : toObject<Array>(list)->elements<Word>();
}

size_t positionOf(std::span<const Word> attachments, const Type* type) {
  const auto isOfType = [type](Word attachment) { return toObject(attachment)->type == type; };
  return static_cast<size_t>(std::find_if(attachments.begin(), attachments.end(), isOfType) -
                             attachments.begin());
}

Array& uniqueAttachments(Runtime& runtime, Composite& base) {
  Word& list = base.slots()[Layout::kAttachmentsSlot];
  if (list == kNil) list = makeArray(runtime, runtime.types.array(primitive(TypeKind::Any))).take();
  makeUnique(runtime, list);
  return *toObject<Array>(list);
}

void requireAttachmentsStill(const Composite& base) {
  if ((base.flags & Object::kIterating) == 0) return;
  raise(AbortCode::AttachmentIterationMutation, "the value is a `" + displayName(base.type) + "`");
}

}  // namespace

Layout::Layout(std::vector<Field> declared, uint32_t enumCases)
    : fields(std::move(declared)),
      byName(fields,
             [](const Field& field) {
               return NameIndex<const Field>::Entry{field.name, &field};
             }),
      caseCount(enumCases) {
  for (Field& field : fields) {
    if (field.type->form == Form::Boxed) field.slot = countedSlots++;
  }
  boxedSlots = countedSlots;
  for (Field& field : fields) {
    if (field.type->form == Form::Tagged) field.slot = countedSlots++;
  }
  slotCount = countedSlots;
  for (Field& field : fields) {
    if (field.type->form == Form::Raw) field.slot = slotCount++;
  }
  blank.resize(slotCount);
  blank[kAttachmentsSlot] = kNil;
  for (const Field& field : fields) blank[field.slot] = field.showsUnset() ? kAbsent : 0;
}

Value makeComposite(Runtime& runtime, const Type* type) {
  return Value::adopt(newComposite(runtime.heap, type, *type->nominal->layout));
}

Value makeComposite(Runtime& runtime, const Type* type, std::initializer_list<Value> fields) {
  Value value = makeComposite(runtime, type);
  auto& composite = value.as<Composite>();
  const Layout::Field* field = composite.layout().fields.data();
  for (const Value& content : fields) setField(runtime, composite, *field++, content);
  return finishComposite(runtime, std::move(value));
}

Value makeEnumCase(Runtime& runtime, const Type* type, uint32_t rawValue) {
  Value value = makeComposite(runtime, type);
  auto& composite = value.as<Composite>();
  const Layout::Field& field = composite.layout().fields.front();
  composite.slots()[field.slot] = field.type->form == Form::Raw ? rawValue : makeSmall(rawValue);
  return finishComposite(runtime, std::move(value));
}

Value finishComposite(Runtime& runtime, Value composite) {
  const auto& made = composite.as<Composite>();
  if (!made.type->isComposite(CompositeKind::Enum)) return composite;
  const Word rawValue = made.slots()[made.layout().fields.front().slot];
  const auto [known, isNew] = runtime.enumCases.try_emplace({made.type, rawValue}, composite.word());
  if (isNew) retain(composite.word());
  return Value::share(known->second);
}

void raiseUnsetField(const Composite& composite, uint32_t slot) {
  const auto& fields = composite.layout().fields;
  const auto field =
      std::find_if(fields.begin(), fields.end(), [slot](const auto& each) { return each.slot == slot; });
  raise(AbortCode::UseBeforeInitialization,
        "the field `" + field->name + "` of `" + displayName(composite.type) + "`");
}

Value fieldOf(Runtime& runtime, const Composite& composite, const Layout::Field& field) {
  if (!isSet(composite, field)) raiseUnsetField(composite, field.slot);
  const Word word = composite.slots()[field.slot];
  return (field.isScrambled() ? boxPresent : box)(runtime, word, field.type);
}

Value fieldOf(Runtime& runtime, const Composite& composite, std::string_view name) {
  const Layout::Field* field = composite.layout().find(name);
  if (field == nullptr) {
    raise(AbortCode::InvalidBytecode,
          "`" + displayName(composite.type) + "` has no field `" + std::string(name) + "`");
  }
  return fieldOf(runtime, composite, *field);
}

void setField(Runtime& runtime, Composite& composite, const Layout::Field& field, const Value& value) {
  const Word word = (field.isScrambled() ? unboxAsOptional : unbox)(runtime, value.word(), field.type);
  const Word old = std::exchange(composite.slots()[field.slot], word);
  if (field.type->form == Form::Raw) return;
  retain(word);
  release(old);
}

Composite* remnantOf(const Composite& composite) {
  const std::span<Word> extras = extrasOf(composite);
  if (extras.empty() || toObject(extras.front())->type->isComposite(CompositeKind::Attachment))
    return nullptr;
  return toObject<Composite>(extras.front());
}

void setRemnant(Runtime& runtime, Composite& composite, const Value& remnant) {
  appendWord(runtime, uniqueAttachments(runtime, composite), remnant.word());
}

std::span<Word> attachmentsOf(const Composite& base) {
  return extrasOf(base).subspan(remnantOf(base) != nullptr ? 1 : 0);
}

Word* findAttachment(Runtime& runtime, Composite& base, const Type* type) {
  const size_t position = positionOf(extrasOf(base), type);
  if (position == extrasOf(base).size()) return nullptr;
  Word& place = uniqueAttachments(runtime, base).elements<Word>()[position];
  makeUnique(runtime, place);
  return &place;
}

void addAttachment(Runtime& runtime, Composite& base, const Value& attachment) {
  const Type* type = attachment.as<Object>().type;
  if (positionOf(attachmentsOf(base), type) != attachmentsOf(base).size()) {
    raise(AbortCode::DuplicateAttachment,
          "`" + displayName(base.type) + "` already has `" + displayName(type) + "`");
  }
  appendWord(runtime, uniqueAttachments(runtime, base), attachment.word());
}

Value withAttachment(Runtime& runtime, const Composite& base, const Composite& attachment) {
  requireLoaded(toWord(&base));
  requireAttachmentsStill(base);
  // The references that the move kills may be the only owners of these two.
  const std::array<Value, 2> owners = {Value::share(&base), Value::share(&attachment)};
  Value result = clone(runtime, toWord(&base));
  // A reference to the base that the initialiser kept has just died, and cannot be moved.
  for (const Word field : std::span(attachment.slots(), attachment.layout().boxedSlots)) requireAlive(field);
  addAttachment(runtime, result.as<Composite>(), transfer(runtime, toWord(&attachment)));
  return result;
}

void removeAttachment(Runtime& runtime, Composite& base, const Type* type) {
  requireAttachmentsStill(base);
  const size_t position = positionOf(extrasOf(base), type);
  if (position != extrasOf(base).size()) removeElement(runtime, uniqueAttachments(runtime, base), position);
}

}  // namespace cvm
