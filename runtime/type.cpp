// The subtype relation, and what it rests on: resource kinds, conformance and entitlements.
#include "runtime/type.h"

#include <algorithm>
#include <initializer_list>

namespace cvm {
namespace {

using K = TypeKind;

/// A set of primitive types, one bit for each.
using KindSet = uint64_t;

constexpr KindSet kinds(std::initializer_list<TypeKind> members) {
  KindSet set = 0;
  for (const TypeKind kind : members) set |= KindSet{1} << static_cast<unsigned>(kind);
  return set;
}

constexpr bool has(KindSet set, TypeKind kind) { return isPrimitive(kind) && (set & kinds({kind})) != 0; }

constexpr KindSet kSignedIntegers =
    kinds({K::SignedInteger, K::Int, K::Int8, K::Int16, K::Int32, K::Int64, K::Int128, K::Int256});
constexpr KindSet kSizedUnsignedIntegers =
    kinds({K::FixedSizeUnsignedInteger, K::UInt8, K::UInt16, K::UInt32, K::UInt64, K::UInt128, K::UInt256}) |
    kinds({K::Word8, K::Word16, K::Word32, K::Word64, K::Word128, K::Word256});
constexpr KindSet kIntegers = kinds({K::Integer, K::UInt}) | kSignedIntegers | kSizedUnsignedIntegers;
constexpr KindSet kSignedFixedPoints = kinds({K::SignedFixedPoint, K::Fix64, K::Fix128});
constexpr KindSet kFixedPoints = kinds({K::FixedPoint, K::UFix64, K::UFix128}) | kSignedFixedPoints;
constexpr KindSet kSignedNumbers = kinds({K::SignedNumber}) | kSignedIntegers | kSignedFixedPoints;
constexpr KindSet kNumbers = kinds({K::Number}) | kSignedNumbers | kIntegers | kFixedPoints;
constexpr KindSet kCapabilityPaths = kinds({K::CapabilityPath, K::PublicPath, K::PrivatePath});
constexpr KindSet kPaths = kinds({K::Path, K::StoragePath}) | kCapabilityPaths;
constexpr KindSet kStringers = kinds({K::Address, K::Bool, K::Character, K::String}) | kNumbers | kPaths;
constexpr KindSet kHashables = kinds({K::HashableStruct, K::Type}) | kStringers;

bool includes(std::span<const Type* const> types, const Type* type) {
  return std::ranges::find(types, type) != types.end();
}

bool isStringerInterface(const Type* interface) {
  return interface->nominal->location.empty() && interface->id == "StructStringer";
}

bool isBelowPrimitive(const Type* sub, TypeKind super) {
  switch (super) {
    case TypeKind::Any: return true;
    case TypeKind::AnyStruct: return !sub->is(TypeKind::Any) && !isResource(sub);
    case TypeKind::AnyResource: return isResource(sub);
    case TypeKind::AnyStructAttachment:
      return sub->isComposite(CompositeKind::Attachment) && !isResource(sub);
    case TypeKind::AnyResourceAttachment:
      return sub->isComposite(CompositeKind::Attachment) && isResource(sub);
    case TypeKind::HashableStruct: return has(kHashables, sub->kind) || sub->isComposite(CompositeKind::Enum);
    case TypeKind::Path: return has(kPaths, sub->kind);
    case TypeKind::CapabilityPath: return has(kCapabilityPaths, sub->kind);
    case TypeKind::Number: return has(kNumbers, sub->kind);
    case TypeKind::SignedNumber: return has(kSignedNumbers, sub->kind);
    case TypeKind::Integer: return has(kIntegers, sub->kind);
    case TypeKind::SignedInteger: return has(kSignedIntegers, sub->kind);
    case TypeKind::FixedSizeUnsignedInteger: return has(kSizedUnsignedIntegers, sub->kind);
    case TypeKind::FixedPoint: return has(kFixedPoints, sub->kind);
    case TypeKind::SignedFixedPoint: return has(kSignedFixedPoints, sub->kind);
    default: return false;
  }
}

bool isBelowFunction(const Type* sub, const Type* super) {
  if (super->isOneOfAKind) return false;
  if (sub->isConstructor != super->isConstructor || (super->isView && !sub->isView)) return false;
  return std::ranges::equal(super->types, sub->types, isSubtype) && isSubtype(sub->element, super->element);
}

/// For two different types of the same kind.
bool partsAreBelow(const Type* sub, const Type* super) {
  switch (super->kind) {
    case TypeKind::VariableArray: return isSubtype(sub->element, super->element);
    case TypeKind::ConstantArray: return sub->size == super->size && isSubtype(sub->element, super->element);
    case TypeKind::Dictionary:
      return isSubtype(sub->key, super->key) && isSubtype(sub->element, super->element);
    case TypeKind::Reference:
      return permits(sub->authorization, super->authorization) && isSubtype(sub->element, super->element);
    case TypeKind::Function: return isBelowFunction(sub, super);
    case TypeKind::Capability:
    case TypeKind::InclusiveRange:
      return super->element == nullptr ||
             (sub->element != nullptr && isSubtype(sub->element, super->element));
    default: return false;
  }
}

}  // namespace

bool isResource(const Type* type) {
  // Every move of a referenced value asks, so the common kinds do not wait for a jump through a table.
  if (type->is(TypeKind::VariableArray)) type = type->element;
  if (type->is(TypeKind::Composite)) return type->nominal->isResource;
  switch (type->kind) {
    case TypeKind::AnyResource:
    case TypeKind::AnyResourceAttachment: return true;
    case TypeKind::Optional:
    case TypeKind::VariableArray:
    case TypeKind::ConstantArray: return isResource(type->element);
    case TypeKind::Dictionary: return isResource(type->element) || isResource(type->key);
    case TypeKind::Intersection: return !type->types.empty() && isResource(type->types.front());
    case TypeKind::Interface: return type->nominal->isResource;
    default: return false;
  }
}

bool conformsTo(const Type* type, const Type* interface) {
  if (type == interface) return true;
  switch (type->kind) {
    case TypeKind::Composite:
    case TypeKind::Interface: return includes(type->nominal->conformances, interface);
    case TypeKind::Intersection:
      return std::ranges::any_of(type->types, [&](const Type* part) { return conformsTo(part, interface); });
    default:
      return has(kStringers, type->kind) && interface->is(TypeKind::Interface) &&
             isStringerInterface(interface);
  }
}

bool isSubtype(const Type* sub, const Type* super) {
  if (sub == super || sub->is(TypeKind::Never)) return true;
  if (isPrimitive(super->kind)) return isBelowPrimitive(sub, super->kind);
  switch (super->kind) {
    case TypeKind::Optional:
      return isSubtype(sub->is(TypeKind::Optional) ? sub->element : sub, super->element);
    case TypeKind::Interface: return conformsTo(sub, super);
    case TypeKind::Intersection:
      return !super->types.empty() &&
             std::ranges::all_of(super->types, [&](const Type* part) { return conformsTo(sub, part); });
    default: return sub->kind == super->kind && partsAreBelow(sub, super);
  }
}

bool permits(Authorization granted, Authorization required) {
  if (required.empty()) return true;
  const auto isGranted = [&](const Type* wanted) { return includes(granted.entitlements, wanted); };
  if (!granted.isDisjunction || granted.entitlements.size() < 2) {
    return required.isDisjunction ? std::ranges::any_of(required.entitlements, isGranted)
                                  : std::ranges::all_of(required.entitlements, isGranted);
  }
  // The holder has one of several and we cannot tell which, so each alone must be enough.
  const auto isEnough = [&](const Type* held) { return includes(required.entitlements, held); };
  return required.isDisjunction && std::ranges::all_of(granted.entitlements, isEnough);
}

}  // namespace cvm
