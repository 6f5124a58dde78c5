// Optionals and references are unwrapped in step with the type, so that no type need be built for them.
#include "runtime/conformance.h"

#include "runtime/abort.h"
#include "runtime/boxing.h"
#include "runtime/dynamic_type.h"
#include "runtime/entitlements.h"
#include "runtime/ownership.h"

namespace cvm {
namespace {

void requireFit(Runtime& runtime, Word any, const Type* type, const Type* from, AbortCode code) {
  if (conformsTo(runtime, any, type)) {
    if (from == nullptr || !mentionsEntitlements(type) || isSubtype(typeOf(runtime, any, from), type)) return;
    code = AbortCode::ContainerMutation;  // The reference would gain entitlements by being kept here.
  }
  raise(code, "expected a subtype of `" + displayName(type) + "`, found `" +
                  displayName(from != nullptr ? typeOf(runtime, any, from) : typeOf(runtime, any)) + "`");
}

}  // namespace

bool conformsTo(Runtime& runtime, Word any, const Type* type) {
  for (;;) {
    if (isObject(any) && toObject(any)->type == type && toObject(any)->kind != ObjectKind::Reference)
      return true;
    if (type->is(TypeKind::Optional)) {
      if (any == kNil) return true;
      if (isObjectOf(any, ObjectKind::Some)) any = (*toObject<Record>(any))[0];
      type = type->element;
    } else if (isObjectOf(any, ObjectKind::Reference)) {
      const auto& reference = *toObject<Reference>(any);
      if (!type->is(TypeKind::Reference)) return type->is(TypeKind::AnyStruct) || type->is(TypeKind::Any);
      if (reference.isDead()) return true;
      type = type->element;
      if (reference.isStorage()) return isSubtype(reference.type, type);
      any = reference.target;
    } else {
      return (kindOf(any) == type->kind && isPrimitive(type->kind)) || isSubtype(typeOf(runtime, any), type);
    }
  }
}

void requireStorableAs(Runtime& runtime, Word any, const Type* type, const Type* from) {
  requireFit(runtime, any, type, from, AbortCode::ContainerMutation);
}

Value argumentFor(const Type* type, Value any, const Type* from) {
  for (auto depth = optionalDepth(from); depth > optionalDepth(type); --depth) {
    if (isObjectOf(any.word(), ObjectKind::Some)) any = Value::share(any.as<Record>()[0]);
  }
  return any;
}

void requireArgumentOf(Runtime& runtime, Word any, const Type* type, const Type* from) {
  const bool isNumber = isConcreteNumber(withoutOptionals(type)->kind);
  requireFit(runtime, any, type, from,
             isNumber ? AbortCode::ContainerMutation : AbortCode::InvalidArgumentType);
}

}  // namespace cvm
