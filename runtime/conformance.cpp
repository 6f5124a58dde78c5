#include "runtime/conformance.h"

#include "runtime/boxing.h"
#include "runtime/dynamic_type.h"
#include "runtime/ownership.h"

namespace cvm {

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
      return kindOf(any) == type->kind && isPrimitive(type->kind) ? true
                                                                  : isSubtype(typeOf(runtime, any), type);
    }
  }
}

}  // namespace cvm
