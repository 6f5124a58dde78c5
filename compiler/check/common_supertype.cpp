// Infers one type for the elements of a literal, the branches of `?:` or the operands of `??`.
// Types of one shape are joined part by part; any others meet in a built-in supertype.
#include <algorithm>
#include <array>

#include "compiler/check/entitlements.h"
#include "compiler/check/type_rules.h"
#include "runtime/type_table.h"

namespace cvm::checking {
namespace {

using Types = std::span<const Type* const>;

/// Each before its own supertypes.
constexpr std::array kFamilies = {
    TypeKind::SignedInteger, TypeKind::FixedSizeUnsignedInteger,
    TypeKind::Integer,       TypeKind::SignedFixedPoint,
    TypeKind::FixedPoint,    TypeKind::SignedNumber,
    TypeKind::Number,        TypeKind::CapabilityPath,
    TypeKind::Path,          TypeKind::HashableStruct,
};

bool allAreSubtypes(Types types, const Type* super) {
  return std::ranges::all_of(types, [&](const Type* type) { return isSubtype(type, super); });
}

bool allShare(Types types, auto Type::*part) {
  return std::ranges::all_of(types, [&](const Type* type) { return type->*part == types[0]->*part; });
}

const Type* topOf(Types types) {
  const auto resources = static_cast<size_t>(std::ranges::count_if(types, isResource));
  if (resources == 0) return primitive(TypeKind::AnyStruct);
  return resources == types.size() ? primitive(TypeKind::AnyResource) : nullptr;
}

const Type* joinUnrelated(Types types) {
  for (const TypeKind family : kFamilies) {
    if (allAreSubtypes(types, primitive(family))) return primitive(family);
  }
  return topOf(types);
}

const Type* joinParts(TypeTable& table, Types types, const Type* Type::*part) {
  std::vector<const Type*> parts;
  for (const Type* type : types) parts.push_back(type->*part);
  return commonSupertype(table, parts);
}

const Type* joinOptionals(TypeTable& table, Types types) {
  std::vector<const Type*> contents;
  unsigned depth = 0;
  for (const Type* type : types) {
    contents.push_back(withoutOptionals(type));
    depth = std::max(depth, optionalDepth(type));
  }
  const Type* joined = commonSupertype(table, contents);
  if (joined == nullptr || joined->is(TypeKind::AnyStruct) || joined->is(TypeKind::AnyResource))
    return joined;
  for (; depth > 0; --depth) joined = table.optional(joined);
  return joined;
}

const Type* joinArrays(TypeTable& table, Types types) {
  if (!allShare(types, &Type::size)) return topOf(types);
  const Type* element = joinParts(table, types, &Type::element);
  if (element == nullptr) return nullptr;
  return types[0]->is(TypeKind::VariableArray) ? table.array(element)
                                               : table.constantArray(element, types[0]->size);
}

const Type* joinDictionaries(TypeTable& table, Types types) {
  const Type* key = joinParts(table, types, &Type::key);
  const Type* value = joinParts(table, types, &Type::element);
  if (key == nullptr || value == nullptr) return nullptr;
  return isHashable(key) ? table.dictionary(key, value) : topOf(types);
}

const Type* joinReferences(TypeTable& table, Types types) {
  if (!allShare(types, &Type::element)) return topOf(types);
  Authorization shared = types[0]->authorization;
  for (const Type* type : types.subspan(1)) shared = impliedByBoth(table, shared, type->authorization);
  return table.reference(types[0]->element, shared);
}

const Type* joinComposites(TypeTable& table, Types types) {
  std::vector<const Type*> shared = types[0]->nominal->conformances;
  std::erase_if(shared,
                [&](const Type* interface) { return !allAreSubtypes(types, valueTypeOf(table, interface)); });
  return shared.empty() ? topOf(types) : table.intersection(shared);
}

/// There are at least two, and none is `Never`.
const Type* joinDistinct(TypeTable& table, Types types) {
  if (std::ranges::any_of(types, [](const Type* type) { return type->is(TypeKind::Optional); })) {
    return joinOptionals(table, types);
  }
  if (!allShare(types, &Type::kind)) return joinUnrelated(types);
  switch (types[0]->kind) {
    case TypeKind::VariableArray:
    case TypeKind::ConstantArray: return joinArrays(table, types);
    case TypeKind::Dictionary: return joinDictionaries(table, types);
    case TypeKind::Reference: return joinReferences(table, types);
    case TypeKind::Composite: return joinComposites(table, types);
    default: return topOf(types);
  }
}

}  // namespace

const Type* commonSupertype(TypeTable& table, Types types) {
  if (types.empty()) return nullptr;
  if (std::ranges::count(types, types[0]) == std::ssize(types)) return types[0];
  if (std::ranges::any_of(types, isInvalid)) return primitive(TypeKind::Invalid);

  std::vector<const Type*> distinct(types.begin(), types.end());
  std::erase(distinct, primitive(TypeKind::Never));
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  const Type* joined = distinct.size() == 1 ? distinct[0] : joinDistinct(table, distinct);
  return joined != nullptr && allAreSubtypes(distinct, joined) ? joined : nullptr;
}

}  // namespace cvm::checking
