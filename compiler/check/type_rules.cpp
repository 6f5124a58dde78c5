// Predicates on types. Those that look into fields use a work list, as composites may refer to one another.
#include "compiler/check/type_rules.h"

#include <algorithm>
#include <unordered_set>

#include "compiler/check/entitlements.h"
#include "compiler/check/universe.h"

namespace cvm::checking {
namespace {

bool isBuiltin(const Type* type) { return type->nominal != nullptr && type->nominal->location.empty(); }

bool isContainer(const Type* type) {
  return type->is(TypeKind::Optional) || type->isArray() || type->is(TypeKind::Dictionary);
}

/// A number, string, address, path, `Bool` or `Type`.
bool isPlainData(const Type* type) {
  return type->is(TypeKind::Type) || (isSimpleValue(type) && !type->is(TypeKind::Void));
}

bool isAnyAttachment(const Type* type) {
  return type->is(TypeKind::AnyStructAttachment) || type->is(TypeKind::AnyResourceAttachment);
}

bool isAbstractStruct(const Type* type) {
  return type->is(TypeKind::AnyStruct) || type->is(TypeKind::HashableStruct);
}

/// A declared composite that is neither a contract nor an event.
bool isDeclaredData(const Type* type) {
  if (!type->is(TypeKind::Composite) || isBuiltin(type)) return false;
  const CompositeKind kind = type->nominal->kind;
  return kind != CompositeKind::Contract && kind != CompositeKind::Event &&
         kind != CompositeKind::Transaction;
}

enum class Verdict : uint8_t { No, Yes, LookInside };

constexpr Verdict verdictOf(bool holds) { return holds ? Verdict::Yes : Verdict::No; }

void appendParts(const Universe& universe, const Type* type, std::vector<const Type*>& parts) {
  if (type->key != nullptr) parts.push_back(type->key);
  if (type->element != nullptr) parts.push_back(type->element);
  parts.insert(parts.end(), type->types.begin(), type->types.end());
  if (const CompositeInfo* info = universe.infoOf(type)) {
    for (const Member* field : info->fields) parts.push_back(field->type);
  }
}

/// What must hold of a type and of its parts. Each is a bit of `Universe::provenTraits`.
enum Trait : uint8_t { kStorable = 1, kImportable = 2, kExportable = 4, kEventParameter = 8 };

/// Whether `judge` accepts the type and all that it asks to look into. Containers are always looked into.
bool holdsThroughout(Universe& universe, const Type* root, Trait trait, Verdict (*judge)(const Type*)) {
  if (isPrimitive(root->kind)) return root->is(TypeKind::Invalid) || judge(root) == Verdict::Yes;
  universe.provenTraits.resize(universe.types.size());
  std::vector<const Type*> work{root};
  std::unordered_set<const Type*> seen;
  while (!work.empty()) {
    const Type* type = work.back();
    work.pop_back();
    if (type->is(TypeKind::Invalid) || (universe.provenTraits[type->index] & trait) != 0) continue;
    const Verdict verdict = isContainer(type) ? Verdict::LookInside : judge(type);
    if (verdict == Verdict::No) return false;
    if (verdict == Verdict::LookInside && seen.insert(type).second) appendParts(universe, type, work);
  }
  for (const Type* type : seen) universe.provenTraits[type->index] |= trait;
  return true;
}

bool isInterfaceLike(const Type* type) {
  return type->is(TypeKind::Intersection) || type->is(TypeKind::Interface);
}

Verdict judgeStorable(const Type* type) {
  if (isDeclaredData(type) || isInterfaceLike(type)) return Verdict::LookInside;
  return verdictOf(isPlainData(type) || isAbstractStruct(type) || isAnyAttachment(type) ||
                   type->is(TypeKind::AnyResource) || type->is(TypeKind::Capability));
}

Verdict judgeImportable(const Type* type) {
  if (type->is(TypeKind::Composite) && isBuiltin(type)) {
    return verdictOf(type->nominal->kind == CompositeKind::Enum || type->id == "PublicKey");
  }
  if (type->isComposite(CompositeKind::Struct) || type->isComposite(CompositeKind::Enum))
    return Verdict::LookInside;
  if (isInterfaceLike(type)) return isResource(type) ? Verdict::No : Verdict::LookInside;
  return verdictOf(isPlainData(type) || isAbstractStruct(type) || type->is(TypeKind::Capability) ||
                   type->is(TypeKind::InclusiveRange));
}

Verdict judgeExportable(const Type* type) {
  if (isInterfaceLike(type) && isResource(type)) return Verdict::No;
  if (isDeclaredData(type) || isInterfaceLike(type)) return Verdict::LookInside;
  if (type->is(TypeKind::Composite))
    return verdictOf(isBuiltin(type) && !isHandle(type) && type->id != "DeploymentResult");
  return verdictOf(!type->is(TypeKind::Never) && !type->is(TypeKind::Any));
}

Verdict judgeEventParameter(const Type* type) {
  if (type->is(TypeKind::Reference) || (type->isComposite(CompositeKind::Struct) && !isBuiltin(type))) {
    return Verdict::LookInside;
  }
  return verdictOf(isPlainData(type) ||
                   (isBuiltin(type) && (type->id == "Account" || type->id.starts_with("Account."))));
}

}  // namespace

bool isInvalid(const Type* type) {
  if (isPrimitive(type->kind)) return type->is(TypeKind::Invalid);
  if (type->element != nullptr && isInvalid(type->element)) return true;
  return type->is(TypeKind::Function) && std::ranges::any_of(type->types, isInvalid);
}

bool areEquivalent(const Type* left, const Type* right) {
  if (left == right) return true;
  if (left == nullptr || right == nullptr || left->kind != right->kind) return false;
  if (left->is(TypeKind::Intersection)) return isSubtype(left, right) && isSubtype(right, left);
  if (left->element == nullptr || left->is(TypeKind::Parameter) || left->isOneOfAKind || right->isOneOfAKind)
    return false;
  const bool haveSameShape = left->size == right->size && left->key == right->key &&
                             left->isView == right->isView && left->isConstructor == right->isConstructor &&
                             isSameAuthorization(left->authorization, right->authorization);
  return haveSameShape && areEquivalent(left->element, right->element) &&
         std::ranges::equal(left->types, right->types, areEquivalent);
}

bool isKindOf(const Type* type, TypeKind family) {
  return isPrimitive(type->kind) && !type->is(TypeKind::Never) && !type->is(TypeKind::Invalid) &&
         isSubtype(type, primitive(family));
}

const Type* referenceWithin(const Type* type) {
  type = withoutOptionals(type);
  return type->is(TypeKind::Reference) ? type : nullptr;
}

bool isHandle(const Type* type) {
  return isBuiltin(type) && (type->id == "Block" || type->id == "DeployedContract" ||
                             type->id == "StringBuilder" || type->id.ends_with("CapabilityController"));
}

bool isEquatable(const Type* type) {
  if (isContainer(type))
    return isEquatable(type->element) && (type->key == nullptr || isEquatable(type->key));
  return isSimpleValue(type) || type->is(TypeKind::Type) || type->is(TypeKind::Reference) ||
         type->is(TypeKind::InclusiveRange) || type->isComposite(CompositeKind::Enum);
}

bool isOrdered(const Type* type) {
  while (type->isArray()) type = type->element;
  return isConcreteNumber(type->kind) || type->is(TypeKind::Bool) || type->is(TypeKind::String) ||
         type->is(TypeKind::Character);
}

bool isHashable(const Type* type) { return isSubtype(type, primitive(TypeKind::HashableStruct)); }

bool isSimpleValue(const Type* type) {
  type = withoutOptionals(type);
  switch (type->kind) {
    case TypeKind::Bool:
    case TypeKind::Address:
    case TypeKind::Void:
    case TypeKind::String:
    case TypeKind::Character: return true;
    default: return isKindOf(type, TypeKind::Number) || isKindOf(type, TypeKind::Path);
  }
}

bool isDereferenceable(const Type* type) {
  if (type->isArray()) return isDereferenceable(type->element);
  if (type->is(TypeKind::Dictionary)) return isDereferenceable(type->key) && isDereferenceable(type->element);
  return isSimpleValue(type);
}

bool hasParts(const Type* type) {
  type = withoutOptionals(type);
  if (type->is(TypeKind::Composite))
    return type->nominal->kind != CompositeKind::Enum && type->id != "StringBuilder";
  return isContainer(type) || isInterfaceLike(type) || type->is(TypeKind::AnyStruct) ||
         type->is(TypeKind::AnyResource);
}

bool containsReference(const Type* type) {
  while (type != nullptr &&
         (isContainer(type) || type->is(TypeKind::Capability) || type->is(TypeKind::Function)))
    type = type->element;
  return type != nullptr && type->is(TypeKind::Reference);
}

bool canHaveAttachments(const Type* type) {
  if (type->is(TypeKind::Intersection)) return true;
  return (type->isComposite(CompositeKind::Struct) && !isHandle(type)) ||
         type->isComposite(CompositeKind::Resource);
}

bool isStorable(Universe& universe, const Type* type) {
  return holdsThroughout(universe, type, kStorable, judgeStorable);
}

bool isImportable(Universe& universe, const Type* type) {
  return holdsThroughout(universe, type, kImportable, judgeImportable);
}

bool isExportable(Universe& universe, const Type* type) {
  return holdsThroughout(universe, type, kExportable, judgeExportable);
}

bool isEventParameter(Universe& universe, const Type* type) {
  return holdsThroughout(universe, type, kEventParameter, judgeEventParameter);
}

const Type* valueTypeOf(TypeTable& table, const Type* type) {
  return type->is(TypeKind::Interface) ? table.intersection({&type, 1}) : type;
}

const Type* equalityType(TypeTable& table, const Type* left, const Type* right) {
  if (areEquivalent(withoutOptionals(left), withoutOptionals(right)) && isEquatable(left)) {
    return optionalDepth(left) >= optionalDepth(right) ? left : right;
  }
  const auto isNil = [](const Type* type) {
    return type->is(TypeKind::Optional) && type->element->is(TypeKind::Never);
  };
  if (!isNil(left) && !isNil(right)) return nullptr;
  const Type* other = isNil(left) ? right : left;
  return other->is(TypeKind::Optional) ? other : table.optional(other);
}

}  // namespace cvm::checking
