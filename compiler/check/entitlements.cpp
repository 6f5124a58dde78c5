// Arithmetic on sets of entitlements, which are small enough for linear searches.
#include "compiler/check/entitlements.h"

#include <algorithm>
#include <unordered_set>

#include "compiler/check/type_rules.h"
#include "compiler/check/universe.h"

namespace cvm::checking {
namespace {

using Entitlements = std::vector<const Type*>;

bool contains(std::span<const Type* const> set, const Type* entitlement) {
  return std::ranges::find(set, entitlement) != set.end();
}

void append(Entitlements& set, std::span<const Type* const> more) {
  set.insert(set.end(), more.begin(), more.end());
}

Entitlements inBoth(Authorization a, Authorization b) {
  Entitlements shared;
  for (const Type* entitlement : a.entitlements) {
    if (contains(b.entitlements, entitlement)) shared.push_back(entitlement);
  }
  return shared;
}

/// `type` with every reference in it cut down to what `limit` holds.
const Type* restrictReferences(TypeTable& table, const Type* type, Authorization limit) {
  if (!containsReference(type)) return type;
  if (type->is(TypeKind::Reference)) {
    const Authorization kept = makeAuthorization(table, inBoth(type->authorization, limit),
                                                 type->authorization.isDisjunction || limit.isDisjunction);
    return table.reference(restrictReferences(table, type->element, kept), kept);
  }
  if (type->is(TypeKind::Capability) || type->is(TypeKind::Function)) return type;
  return table.withElement(type, restrictReferences(table, type->element, limit));
}

/// What the members of some types ask for.
struct Demands {
  Entitlements required;
  std::vector<Authorization> choices;
  std::unordered_set<const void*> seen;  // Mappings and sets, which are interned.

  void add(const Access& access) {
    if (access.kind == AccessKind::Mapping) {
      if (!seen.insert(access.mapping).second) return;
      for (const Nominal::Relation& relation : access.mapping->nominal->relations)
        required.push_back(relation.from);
    } else if (!access.entitlements.empty() && seen.insert(access.entitlements.entitlements.data()).second) {
      if (access.entitlements.isDisjunction) return choices.push_back(access.entitlements);
      append(required, access.entitlements.entitlements);
    }
  }

  void addOwnMembers(const Universe& universe, const Type* type) {
    const CompositeInfo* info = universe.infoOf(type);
    if (info == nullptr) return;
    for (const Member* member : info->members) add(member->access);
  }

  void addType(Universe& universe, const Type* type) {
    if (type->isArray() || type->is(TypeKind::Dictionary)) {
      for (const char* name : {"Mutate", "Insert", "Remove"}) required.push_back(universe.types.find(name));
    } else if (type->is(TypeKind::Intersection)) {
      for (const Type* interface : type->types) addType(universe, interface);
    } else if (type->nominal != nullptr) {
      addOwnMembers(universe, type);
      for (const Type* interface : type->nominal->conformances) addOwnMembers(universe, interface);
      if (type->isComposite(CompositeKind::Attachment)) addType(universe, type->nominal->base);
    }
  }

  /// A single choice stays one. Several can only be met by all that they offer.
  Authorization combine(TypeTable& table) {
    const Authorization certain = makeAuthorization(table, required, false);
    std::erase_if(choices, [&](Authorization choice) { return !inBoth(choice, certain).empty(); });
    if (required.empty() && choices.size() == 1) return choices[0];
    for (const Authorization choice : choices) append(required, choice.entitlements);
    return makeAuthorization(table, std::move(required), false);
  }
};

}  // namespace

Authorization makeAuthorization(TypeTable& table, Entitlements entitlements, bool isDisjunction) {
  if (entitlements.empty()) return {};
  std::ranges::sort(entitlements, {}, &Type::index);
  entitlements.erase(std::unique(entitlements.begin(), entitlements.end()), entitlements.end());
  return table.reference(primitive(TypeKind::Any), {entitlements, isDisjunction})->authorization;
}

bool isSameAuthorization(Authorization a, Authorization b) {
  return a.isDisjunction == b.isDisjunction && std::ranges::equal(a.entitlements, b.entitlements);
}

std::string describeAuthorization(Authorization authorization) {
  std::string text;
  for (const Type* entitlement : authorization.entitlements) {
    if (!text.empty()) text += authorization.isDisjunction ? " | " : ", ";
    text += displayName(entitlement);
  }
  return text;
}

Authorization impliedByBoth(TypeTable& table, Authorization a, Authorization b) {
  if (a.empty() || b.empty()) return {};
  if (a.isDisjunction && !b.isDisjunction) std::swap(a, b);
  if (!a.isDisjunction) {
    Entitlements shared = inBoth(a, b);
    if (!shared.empty()) return b.isDisjunction ? b : makeAuthorization(table, std::move(shared), false);
  }
  Entitlements either(a.entitlements.begin(), a.entitlements.end());
  append(either, b.entitlements);
  return makeAuthorization(table, std::move(either), true);
}

std::optional<Authorization> applyMapping(TypeTable& table, const Type* mapping, Authorization input) {
  Entitlements output;
  for (const Type* entitlement : input.entitlements) {
    Entitlements image;
    if (mapping->nominal->includesIdentity) image.push_back(entitlement);
    for (const Nominal::Relation& relation : mapping->nominal->relations) {
      if (relation.from == entitlement && !contains(image, relation.to)) image.push_back(relation.to);
    }
    if (input.isDisjunction && image.size() > 1) return std::nullopt;
    append(output, image);
  }
  return makeAuthorization(table, std::move(output), input.isDisjunction);
}

Authorization supportedEntitlements(Universe& universe, const Type* type) {
  const auto [known, isNew] = universe.supportedEntitlements.try_emplace(type);
  if (isNew) {
    Demands demands;
    demands.addType(universe, type);
    known->second = demands.combine(universe.types);
  }
  return known->second;
}

bool isReachedByReference(const Type* part) { return hasParts(part) || referenceWithin(part) != nullptr; }

const Type* seenThroughReference(TypeTable& table, const Type* part, Authorization outer,
                                 Authorization granted) {
  if (part->is(TypeKind::Optional))
    return table.optional(seenThroughReference(table, part->element, outer, granted));
  const Type* restricted = restrictReferences(table, part, outer);
  return part->is(TypeKind::Reference) ? restricted : table.reference(restricted, granted);
}

}  // namespace cvm::checking
