// The cases that allocate, and the rules on types that say when a conversion is no work.
#include "runtime/boxing.h"

namespace cvm {

Value makeRecord(Runtime& runtime, ObjectKind kind, const Type* type, std::initializer_list<Value> slots) {
  auto* record = runtime.heap.make<Record>(kind, type, slots.size() * sizeof(Word));
  record->detail = static_cast<uint8_t>(slots.size());
  size_t index = 0;
  for (const Value& slot : slots) (*record)[index++] = retain(slot.word());
  return Value::adopt(record);
}

Value makeSome(Runtime& runtime, Value payload) {
  Value some = makeRecord(runtime, ObjectKind::Some, nullptr, {std::move(payload)});
  some.as<Object>().flags |= Object::kTransferWithCare;
  return some;
}

Value boxWideScalar(Runtime& runtime, TypeKind kind, Word word) {
  if (formOf(kind) == Form::Tagged) {
    return makeRecord(runtime, ObjectKind::TaggedBox, primitive(kind), {Value::share(word)});
  }
  auto* box = runtime.heap.make<RawBox>(ObjectKind::RawBox, primitive(kind));
  box->bits = word;
  return Value::adopt(box);
}

TypeKind kindOf(Word boxed) {
  if (isSmall(boxed)) return TypeKind::Int;
  if (isImmediate(boxed)) return boxed == kNil ? TypeKind::Optional : immediateKind(boxed);
  const Object* object = toObject(boxed);
  if (object->kind == ObjectKind::Some) return TypeKind::Optional;
  return object->kind == ObjectKind::Reference ? TypeKind::Reference : object->type->kind;
}

Value boxPayload(Runtime& runtime, Word word, const Type* type) {
  if (type->form == Form::Boxed) return Value::share(word != kPresentNil ? word : kNil);
  if (!type->is(TypeKind::Optional)) return boxScalar(runtime, type->kind, word);
  if (word == kNil) return Value::nil();
  const Word payload = type->form == Form::Raw ? runtime.escapes.unwrap(word) : word;
  return boxScalar(runtime, withoutOptionals(type)->kind, payload);
}

Value box(Runtime& runtime, Word word, const Type* type) {
  Value value = boxPayload(runtime, word, type);
  if (value.isNil() && word != kPresentNil) return value;
  for (; type->is(TypeKind::Optional); type = type->element) value = makeSome(runtime, std::move(value));
  return value;
}

Word unbox(Runtime& runtime, Word any, const Type* type) {
  if (type->form != Form::Boxed) {
    const Word payload = withoutSomes(any);
    if (payload == kNil) return kNil;
    if (type->form == Form::Tagged) return unboxTagged(payload);
    const Word bits = unboxRaw(payload);
    return type->is(TypeKind::Optional) ? runtime.escapes.wrap(runtime.heap, bits) : bits;
  }
  if (!isObjectOf(any, ObjectKind::Some)) return any;
  if (!isTopType(withoutOptionals(type))) return withoutSomes(any);
  for (; type->is(TypeKind::Optional) && isObjectOf(any, ObjectKind::Some); type = type->element) {
    any = (*toObject<Record>(any))[0];
    // A nil under fewer Somes than the type has levels is no different from any other nil.
    if (any == kNil && isTopType(type->element)) return kPresentNil;
  }
  return any;
}

bool haveSameForm(const Type* from, const Type* to) {
  if (from == to || withoutOptionals(from)->is(TypeKind::Never)) return true;
  if (to->form != Form::Boxed) return !isRawPayload(from);  // Only levels of `?` are added.
  if (from->form != Form::Boxed) return from->is(TypeKind::Int);
  const Type* fromPayload = withoutOptionals(from);
  if (!isTopType(withoutOptionals(to))) return true;
  // The levels of `?` that `to` lacks become Somes, and the Somes of a top type fill the levels that it adds.
  const unsigned fromDepth = optionalDepth(from);
  return isTopType(fromPayload) ? fromDepth == optionalDepth(to) : fromDepth <= optionalDepth(to);
}

bool hasFixedForm(const Type* type) {
  if (type->form != Form::Boxed) return type->form == Form::Tagged || isRawPayload(type);
  const Type* payload = withoutOptionals(type);
  if (isTopType(payload) || payload->is(TypeKind::HashableStruct)) return false;
  // Only a built-in interface can be implemented by a scalar.
  if (payload->is(TypeKind::Interface)) return !payload->nominal->location.empty();
  if (payload->is(TypeKind::Intersection))
    return !payload->types.empty() && hasFixedForm(payload->types.front());
  return payload->kind < TypeKind::Number || payload->kind > TypeKind::SignedFixedPoint;
}

}  // namespace cvm
