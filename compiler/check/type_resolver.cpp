// Resolves written types. A type is first built as written, and then searched for parts that cannot be
// the type of a value.
#include "compiler/check/type_resolver.h"

#include <charconv>

#include "compiler/check/entitlements.h"
#include "compiler/check/intersections.h"
#include "compiler/check/type_rules.h"
#include "compiler/diagnostics/spelling.h"

namespace cvm::checking {
namespace {

const Type* resolveType(Unit& unit, const TypeNode& node);

const Type* findNestedType(Unit& unit, const Type* outer, std::string_view name) {
  if (outer->nominal->location.empty())
    return unit.types.find(std::string(outer->id) + "." + std::string(name));
  return unit.universe.nestedTypes.find(outer, name);
}

const Type* resolveNestedType(Unit& unit, const Type* outer, Identifier name, SourceRange start) {
  const CompositeInfo* info = unit.universe.infoOf(outer);
  if (info == nullptr && outer->id != "Account") {
    unit.report(start, kNotAContainerType, outer);
    return kInvalidType;
  }
  if (const Type* nested = findNestedType(unit, outer, name.text)) {
    if (unit.isNamingTypes && unit.isInside(outer))
      unit.report(start.through(name.range), kFlowOwnName, outer, name.text).help("write `{0}`", name.text);
    return nested;
  }
  ClosestName closest(name.text);
  if (info != nullptr) {
    for (const Type* nested : info->nestedTypes) closest.consider(simpleName(nested));
  }
  unit.report(start.through(name.range), kNoNestedType, outer, name.text).suggest(closest.best());
  return kInvalidType;
}

/// Nothing if one of the names is not an entitlement.
std::optional<Authorization> resolveEntitlements(Unit& unit, const EntitlementList& list) {
  std::vector<const Type*> entitlements;
  for (const NamedTypeNode* name : list.names) {
    const Type* type = resolveNamedType(unit, *name);
    if (type->is(TypeKind::Entitlement)) {
      entitlements.push_back(type);
    } else if (type->is(TypeKind::EntitlementMapping)) {
      unit.report(name->range, kMissingMappingKeyword, type).help("write `access(mapping {0})`", type);
    } else if (!isInvalid(type)) {
      unit.report(name->range, kNotAnEntitlement, type);
    }
  }
  if (entitlements.size() != list.names.size()) return std::nullopt;
  return makeAuthorization(unit.types, std::move(entitlements), list.isDisjunction);
}

const Type* resolveArray(Unit& unit, const ArrayTypeNode& node) {
  const Type* element = resolveType(unit, *node.element);
  if (node.size == nullptr) return isInvalid(element) ? kInvalidType : unit.types.array(element);

  const std::string_view digits = node.size->digits;
  int64_t size = 0;
  const bool fits =
      std::from_chars(digits.data(), digits.data() + digits.size(), size, node.size->radix).ec == std::errc{};
  if (!fits || (node.size->isNegative && size != 0)) {
    unit.report(node.size->range, kArraySizeRange);
  } else if (node.size->radix != 10) {
    unit.report(node.size->range, kArraySizeBase).help("write `{0}`", static_cast<uint64_t>(size));
  } else if (!isInvalid(element)) {
    return unit.types.constantArray(element, static_cast<uint64_t>(size));
  }
  return kInvalidType;
}

const Type* resolveDictionary(Unit& unit, const DictionaryTypeNode& node) {
  const Type* key = resolveType(unit, *node.key);
  const Type* value = resolveType(unit, *node.value);
  checkKeyType(unit, key, node.key->range);
  return isInvalid(key) || isInvalid(value) ? kInvalidType : unit.types.dictionary(key, value);
}

const Type* resolveFunction(Unit& unit, const FunctionTypeNode& node) {
  TypeList parameters(unit);
  for (const TypeAnnotation& parameter : node.parameters) parameters.add(resolveAnnotation(unit, parameter));
  const Type* result = node.result.node == nullptr ? kVoidType : resolveAnnotation(unit, node.result);
  return unit.types.function(parameters.all(), result, node.isView);
}

const Type* resolveReference(Unit& unit, const ReferenceTypeNode& node) {
  std::optional<Authorization> authorization;
  if (node.authorization.isMapping) {
    unit.report(node.range, kMappedAuthorization).help("name the entitlements, as in `auth(Mutate) &T`");
  } else {
    authorization = resolveEntitlements(unit, node.authorization);
  }
  const Type* referenced = resolveType(unit, *node.referenced);
  return !authorization || isInvalid(referenced) ? kInvalidType
                                                 : unit.types.reference(referenced, *authorization);
}

const Type* resolveInstantiation(Unit& unit, const InstantiationTypeNode& node) {
  const Type* generic = resolveType(unit, *node.generic);
  const Type* argument = kInvalidType;
  for (const TypeAnnotation& annotation : node.arguments) argument = resolveAnnotation(unit, annotation);
  if (!generic->is(TypeKind::Capability) && !generic->is(TypeKind::InclusiveRange)) {
    if (!isInvalid(generic)) unit.report(node.argumentsRange, kNotGeneric, generic);
    return generic;
  }
  if (node.arguments.size() != 1) {
    unit.report(node.argumentsRange, kTypeArgumentCount, 1, node.arguments.size());
    return kInvalidType;
  }
  if (isInvalid(argument)) return kInvalidType;

  const SourceRange range = node.arguments[0].range;
  if (generic->is(TypeKind::Capability)) {
    checkTypeBound(unit, argument, unit.types.reference(primitive(TypeKind::Any)), range);
    return unit.types.capability(argument);
  }
  checkTypeBound(unit, argument, primitive(TypeKind::Integer), range);
  if (isKindOf(argument, TypeKind::Integer) && !isConcreteNumber(argument->kind)) {
    unit.report(range, kInvalidTypeArgument, argument, "InclusiveRange")
        .help("use a concrete type such as `Int`");
  }
  return unit.types.inclusiveRange(argument);
}

const Type* resolveType(Unit& unit, const TypeNode& node) {
  switch (node.kind) {
    case TypeNodeKind::Named: return resolveNamedType(unit, node.as<NamedTypeNode>());
    case TypeNodeKind::Optional: {
      const Type* element = resolveType(unit, *node.as<OptionalTypeNode>().element);
      return isInvalid(element) ? kInvalidType : unit.types.optional(element);
    }
    case TypeNodeKind::Array: return resolveArray(unit, node.as<ArrayTypeNode>());
    case TypeNodeKind::Dictionary: return resolveDictionary(unit, node.as<DictionaryTypeNode>());
    case TypeNodeKind::Function: return resolveFunction(unit, node.as<FunctionTypeNode>());
    case TypeNodeKind::Reference: return resolveReference(unit, node.as<ReferenceTypeNode>());
    case TypeNodeKind::Intersection: return resolveIntersection(unit, node.as<IntersectionTypeNode>());
    case TypeNodeKind::Instantiation: return resolveInstantiation(unit, node.as<InstantiationTypeNode>());
  }
  return kInvalidType;
}

/// Reports the parts of a type that no value can have. Function types and type arguments are not searched,
/// as they are made of annotations that were checked by themselves. Returns whether `@` still has a meaning.
bool checkParts(Unit& unit, const Type* type, SourceRange range) {
  bool isReferenced = false;
  for (; type->element != nullptr; type = type->element) {
    if (type->is(TypeKind::Function) || type->is(TypeKind::Capability) || type->is(TypeKind::InclusiveRange))
      return true;
    if (!type->is(TypeKind::Reference)) continue;
    isReferenced = true;
    if (type->element->is(TypeKind::Optional)) {
      unit.report(range, kReferenceToOptional, type)
          .help("use the optional reference `{0}?`",
                unit.types.reference(type->element->element, type->authorization));
    }
  }
  if (type->is(TypeKind::Entitlement) || type->is(TypeKind::EntitlementMapping)) {
    unit.report(range, kEntitlementAsType, type).help("entitlements belong in `access(...)` and `auth(...)`");
    return false;
  }
  if (type->isComposite(CompositeKind::Attachment) && !isReferenced) {
    unit.report(range, kAttachmentAsType, type).help("write `&{0}`", type);
    return false;
  }
  if (type->is(TypeKind::Interface)) unit.report(range, kInterfaceAsType, type).help("write `{{{0}}}`", type);
  if (type->is(TypeKind::InclusiveRange))
    unit.report(range, kMissingTypeArgument, type).help("write `{0}<Int>`", type);
  return true;
}

}  // namespace

const Type* resolvePath(Unit& unit, std::span<const Identifier> path) {
  const Type* type = unit.resolveTypeName(path[0]);
  for (const Identifier& name : path.subspan(1)) {
    if (isInvalid(type)) break;
    type = resolveNestedType(unit, type, name, path[0].range);
  }
  return type;
}

const Type* resolveNamedType(Unit& unit, const NamedTypeNode& node) { return resolvePath(unit, node.path); }

const Type* resolveAnnotation(Unit& unit, const TypeAnnotation& annotation) {
  if (annotation.node == nullptr) return kInvalidType;
  const Type* type = resolveType(unit, *annotation.node);
  if (isInvalid(type) || !checkParts(unit, type, annotation.range)) return type;
  if (isResource(type) == annotation.hasResourceMark) return type;
  if (annotation.hasResourceMark) {
    unit.report(annotation.range, kNeedlessResourceMark, type).help("remove the `@`");
  } else {
    unit.report(annotation.range, kMissingResourceMark, type).help("write `@{0}`", type);
  }
  return type;
}

Access resolveAccess(Unit& unit, const AccessModifier& modifier) {
  if (modifier.kind == AccessKind::Entitlements) {
    const std::optional<Authorization> entitlements = resolveEntitlements(unit, modifier.entitlements);
    return entitlements ? Access{AccessKind::Entitlements, *entitlements} : Access{};
  }
  if (modifier.kind != AccessKind::Mapping) return {modifier.kind};
  const NamedTypeNode& name = *modifier.entitlements.names[0];
  const Type* mapping = resolveNamedType(unit, name);
  if (mapping->is(TypeKind::EntitlementMapping)) return {AccessKind::Mapping, {}, mapping};
  if (!isInvalid(mapping)) unit.report(name.range, kNotAMapping, mapping);
  return {};
}

void checkTypeBound(Unit& unit, const Type* argument, const Type* bound, SourceRange range) {
  if (bound == nullptr || isInvalid(argument)) return;
  if (!bound->is(TypeKind::Storable)) {
    if (!isSubtype(argument, bound)) unit.report(range, kTypeBound, bound, argument);
  } else if (!argument->is(TypeKind::Never) && !isStorable(unit.universe, argument)) {
    unit.report(range, kNotStorableArgument, argument);
  }
}

void checkKeyType(Unit& unit, const Type* key, SourceRange range) {
  if (isInvalid(key) || isHashable(key)) return;
  unit.report(range, kInvalidKeyType, key)
      .help("keys can be numbers, strings, characters, booleans, addresses, paths, types and enums");
}

}  // namespace cvm::checking
