// Most objects carry their type. Those of Somes and references are built on demand, to a bounded depth.
#include "runtime/dynamic_type.h"

#include "runtime/abort.h"
#include "runtime/composite.h"
#include "runtime/entitlements.h"
#include "runtime/ownership.h"

namespace cvm {
namespace {

constexpr const Type* kAnyStruct = primitive(TypeKind::AnyStruct);
constexpr const Type* kNever = primitive(TypeKind::Never);

const Type* typeAtDepth(Runtime& runtime, Word any, const Type* from, uint32_t depth);

/// A direct reference has the type of its target, but only the entitlements of its static type. A storage
/// reference has no fixed target, and is what it was last declared to be.
const Type* referenceType(Runtime& runtime, const Reference& reference, const Type* from, uint32_t depth) {
  const bool isDeclared = from->is(TypeKind::Reference);
  const Type* view = isDeclared ? from->element : kAnyStruct;
  const Type* actual = kNever;
  if (reference.isStorage()) {
    actual = isDeclared ? view : reference.type;
  } else if (!reference.isDead()) {
    actual = typeAtDepth(runtime, reference.target, view, depth + 1);
  }
  return runtime.types.reference(restrictType(runtime.types, actual, view), from->authorization);
}

const Type* typeAtDepth(Runtime& runtime, Word any, const Type* from, uint32_t depth) {
  if (!isObject(any)) return any == kNil ? runtime.types.optional(kNever) : primitive(kindOf(any));
  if (depth > TypeTable::kMaxDepth) raise(AbortCode::ValueTooDeep, "its type has too many levels");
  const Object* object = toObject(any);
  switch (object->kind) {
    case ObjectKind::Some:
      return runtime.types.optional(typeAtDepth(runtime, (*toObject<Record>(any))[0], from, depth + 1));
    case ObjectKind::Reference:
      return referenceType(runtime, *toObject<Reference>(any), withoutOptionals(from), depth);
    default: requireLoaded(any); return object->type;
  }
}

/// What a cast to `to` examines. It looks through optionals, unless the target can hold them as they are.
Value castOperand(Runtime& runtime, Word word, const Type* from, const Type* to) {
  const Type* target = withoutOptionals(to);
  if (target->is(TypeKind::AnyStruct) || target->is(TypeKind::AnyResource)) return box(runtime, word, from);
  return boxPayload(runtime, from->form == Form::Boxed ? withoutSomes(word) : word, from);
}

/// What is stored under a path can change, so a cast that gains no entitlement always succeeds on a storage
/// reference. The new type is checked each time the reference is used.
std::optional<Value> castReference(Runtime& runtime, Value operand, const Type* from, const Type* to) {
  const auto& reference = operand.as<Reference>();
  if (reference.isStorage() && !mentionsEntitlements(to)) {
    return makeStorageReference(runtime, reference.account, Value::share(reference.path()), to->element);
  }
  requireLoaded(reference.target);
  const bool holds = isObjectOf(reference.target, ObjectKind::Composite)
                         ? permits(from->authorization, to->authorization) &&
                               isSubtype(toObject(reference.target)->type, to->element)
                         : isSubtype(typeOf(runtime, operand.word(), from), to);
  if (!holds) return std::nullopt;
  if (!reference.isStorage()) return operand;
  return makeStorageReference(runtime, reference.account, Value::share(reference.path()), to->element);
}

}  // namespace

const Type* typeOf(Runtime& runtime, Word any) { return typeAtDepth(runtime, any, kAnyStruct, 0); }

const Type* typeOf(Runtime& runtime, Word any, const Type* from) {
  return typeAtDepth(runtime, any, from, 0);
}

std::optional<Value> tryCast(Runtime& runtime, Word word, const Type* from, const Type* to) {
  Value operand = castOperand(runtime, word, from, to);
  const Word any = operand.word();
  const Type* target = withoutOptionals(to);
  requireAlive(any);
  if (isObjectOf(any, ObjectKind::Reference) && target->is(TypeKind::Reference)) {
    return castReference(runtime, std::move(operand), withoutOptionals(from), target);
  }
  const Type* actual = typeOf(runtime, any, from);
  if (actual == target) return operand;
  if (!isSubtype(actual, to)) return std::nullopt;
  return restrictEntitlements(runtime, any, to);
}

Value forceCast(Runtime& runtime, Word word, const Type* from, const Type* to) {
  if (std::optional<Value> result = tryCast(runtime, word, from, to)) return std::move(*result);
  const Type* actual = typeOf(runtime, castOperand(runtime, word, from, to).word(), from);
  raise(AbortCode::ForceCastTypeMismatch,
        "expected type `" + displayName(to) + "`, got `" + displayName(actual) + "`");
}

}  // namespace cvm
