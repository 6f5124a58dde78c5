// What a static type says about the work that its values need.
#pragma once

#include "vm/bytecode/opcode.h"

namespace cvm {

/// Whether a value may be a container that is shared until it is written, so that writing needs `Unique`.
inline bool mayBeStructContainer(const Type* type) {
  type = withoutOptionals(type);
  switch (type->kind) {
    case TypeKind::Composite:
      if (type->nominal->kind != CompositeKind::Struct && type->nominal->kind != CompositeKind::Attachment)
        return false;
      [[fallthrough]];
    case TypeKind::VariableArray:
    case TypeKind::ConstantArray:
    case TypeKind::Dictionary:
    case TypeKind::Interface:
    case TypeKind::Intersection:
    case TypeKind::Any:
    case TypeKind::AnyStruct:
    case TypeKind::Storable:
    case TypeKind::AnyStructAttachment: return !isResource(type);
    default: return false;
  }
}

/// Whether a value may be a reference that dies when its resource moves.
inline bool mayBeMortalReference(const Type* type) {
  type = withoutOptionals(type);
  return type->is(TypeKind::Reference) && (isResource(type->element) || type->element->is(TypeKind::Any));
}

/// Whether assigning a value is more than making an alias of it.
inline bool needsTransfer(const Type* type) {
  return type->form == Form::Boxed &&
         (mayBeStructContainer(type) || isResource(type) || mayBeMortalReference(type));
}

/// Whether a value is certainly a container, or an optional of one.
inline bool isContainerType(const Type* type) {
  type = withoutOptionals(type);
  return type->isArray() || type->is(TypeKind::Dictionary) || type->is(TypeKind::Composite) ||
         type->is(TypeKind::Intersection);
}

/// Whether the run-time type of a value can have entitlements that this type does not show. Those of a
/// reference itself are static, and so cannot be hidden.
inline bool mayHideEntitlements(const Type* type) {
  type = withoutOptionals(type);
  if (type->is(TypeKind::Reference)) return false;
  for (; type != nullptr; type = type->element) {
    if (type->is(TypeKind::Reference) || type->is(TypeKind::AnyStruct)) return true;
  }
  return false;
}

/// Whether a value of this type may have another when the program runs.
inline bool hasSubtypes(const Type* type) {
  const bool isLeaf = isPrimitive(type->kind) && type->kind <= TypeKind::PrivatePath;
  return !isLeaf && !type->is(TypeKind::Composite);
}

/// Whether the operand after the receiver is an index.
constexpr bool takesIndex(Opcode opcode) {
  return opcode == Opcode::InsertElement || opcode == Opcode::RemoveElement;
}

inline bool isReferenceType(const Type* type) { return withoutOptionals(type)->is(TypeKind::Reference); }

}  // namespace cvm
