// Inclusions are followed with a work list, so neither a cycle nor a long chain can exhaust the stack.
#include "compiler/check/mappings.h"

#include <algorithm>
#include <unordered_set>

#include "compiler/check/type_resolver.h"
#include "compiler/check/type_rules.h"
#include "compiler/diagnostics/input_limits.h"

namespace cvm::checking {
namespace {

/// What an included rule counts for, among inherited text.
constexpr size_t kBytesPerRule = 16;

}  // namespace

void MappingResolver::checkRuleCount(const MappingDecl& declaration, size_t count) {
  if (count > kMaxMappingRules) unit_.refuse(declaration.name.range, kTooManyRules, kMaxMappingRules);
}

void MappingResolver::addInclusions(const MappingDecl& declaration) {
  for (const MappingDecl::Element& element : declaration.elements) {
    if (element.to == nullptr) addInclusion(declaration.type, *element.from);
  }
}

void MappingResolver::addRelations(const MappingDecl& declaration) {
  checkRuleCount(declaration, declaration.elements.size());
  declared_.push_back(&declaration);
  for (const MappingDecl::Element& element : declaration.elements) {
    if (element.to == nullptr) continue;
    const Type* from = resolveEntitlement(*element.from);
    const Type* to = resolveEntitlement(*element.to);
    if (from != nullptr && to != nullptr) declaration.type->nominal->relations.push_back({from, to});
  }
}

const Type* MappingResolver::resolveEntitlement(const NamedTypeNode& name) {
  const Type* type = resolveNamedType(unit_, name);
  if (type->is(TypeKind::Entitlement)) return type;
  if (!isInvalid(type)) unit_.report(name.range, kMappedNonEntitlement, type);
  return nullptr;
}

void MappingResolver::addInclusion(const Type* mapping, const NamedTypeNode& name) {
  const Type* included = resolveNamedType(unit_, name);
  std::vector<Inclusion>& known = inclusions_[mapping];
  if (!included->is(TypeKind::EntitlementMapping)) {
    if (!isInvalid(included)) unit_.report(name.range, kIncludedNonMapping, included);
  } else if (const auto first = std::ranges::find(known, included, &Inclusion::mapping);
             first != known.end()) {
    unit_.report(name.range, kDuplicateInclusion, included).label(first->range, "first included here");
  } else {
    known.push_back({included, name.range});
  }
}

void MappingResolver::collect(const MappingDecl& declaration, Nominal& merged) {
  const Type* mapping = declaration.type;
  size_t rules = 0;
  std::vector<const Type*> work{mapping};
  std::unordered_set<const Type*> seen{mapping};
  while (!work.empty()) {
    const Type* current = work.back();
    work.pop_back();
    const Nominal& own = *current->nominal;
    const size_t ownRules = own.relations.size() + inclusions_[current].size();
    checkRuleCount(declaration, rules += ownRules);
    if (current != mapping) unit_.chargeInheritance(ownRules * kBytesPerRule, declaration.name.range);
    merged.relations.insert(merged.relations.end(), own.relations.begin(), own.relations.end());
    merged.includesIdentity = merged.includesIdentity || own.includesIdentity;
    for (const Inclusion& inclusion : inclusions_[current]) {
      if (inclusion.mapping == mapping) unit_.report(inclusion.range, kCyclicMapping, mapping, current);
      if (seen.insert(inclusion.mapping).second) work.push_back(inclusion.mapping);
    }
  }
}

void MappingResolver::resolveInclusions() {
  // Each is merged from the relations as written, so none is counted twice.
  std::vector<Nominal> merged(declared_.size());
  for (size_t i = 0; i < declared_.size(); ++i) collect(*declared_[i], merged[i]);
  for (size_t i = 0; i < declared_.size(); ++i) {
    declared_[i]->type->nominal->relations = std::move(merged[i].relations);
    declared_[i]->type->nominal->includesIdentity = merged[i].includesIdentity;
  }
}

}  // namespace cvm::checking
