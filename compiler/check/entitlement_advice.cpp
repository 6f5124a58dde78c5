// The reference that lacks an entitlement is often not one that the programmer wrote. In
//
//   account.storage.save(1, to: path)
//
// it is `account.storage`, and what must change is the type of `account`. So this follows mapped fields back
// to where the reference came from, and looks for few entitlements there whose image is enough.
#include "compiler/check/entitlement_advice.h"

#include <algorithm>

#include "compiler/check/entitlements.h"
#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

using TypeVector = std::vector<const Type*>;

/// With more to choose from, no advice is worth the search.
constexpr size_t kMaxCandidates = 64;

struct Derivation {
  const Expr* root;
  TypeVector mappings;  // From the root on.
  /// A field or element on the way that has no mapping, so that nothing at the root would help.
  const Expr* barrier = nullptr;
};

Derivation derivationOf(const Expr& reference) {
  Derivation derivation{&reference};
  for (const Expr* link = &reference;; link = leadingOperand(*link)) {
    const auto* field = link->tryAs<MemberExpr>();
    const auto* index = link->tryAs<IndexExpr>();
    const bool isLentField =
        field != nullptr && field->yieldsReference && referenceWithin(field->member->type) == nullptr;
    const bool isLentElement = index != nullptr && index->indexKind != IndexKind::Attachment &&
                               index->yieldsReference &&
                               referenceWithin(index->container->element) == nullptr;
    if (isLentField && field->member->access.kind == AccessKind::Mapping) {
      derivation.mappings.insert(derivation.mappings.begin(), field->member->access.mapping);
    } else if (!link->is<ForceExpr>()) {
      derivation.root = link;
      derivation.barrier = isLentField || isLentElement ? link : nullptr;
      return derivation;
    }
  }
}

bool isEnough(TypeTable& table, const TypeVector& held, const TypeVector& mappings, Authorization required) {
  std::optional<Authorization> image = makeAuthorization(table, held, false);
  for (const Type* mapping : mappings) {
    if (image) image = applyMapping(table, mapping, *image);
  }
  return image && permits(*image, required);
}

/// The required entitlements and all that map to them, each after those that it gives.
TypeVector candidatesFor(Authorization required, const TypeVector& mappings) {
  TypeVector candidates(required.entitlements.begin(), required.entitlements.end());
  for (auto mapping = mappings.rbegin(); mapping != mappings.rend(); ++mapping) {
    for (const auto& [from, to] : (*mapping)->nominal->relations) {
      if (candidates.size() > kMaxCandidates || std::ranges::count(candidates, to) == 0) continue;
      std::erase(candidates, from);
      candidates.push_back(from);
    }
  }
  return candidates;
}

}  // namespace

void adviseOnEntitlements(Unit& unit, DiagnosticBuilder& builder, const Expr& reference,
                          Authorization required) {
  const auto [root, mappings, barrier] = derivationOf(reference);
  if (barrier != nullptr) {
    builder.help(
        "{0} that is read through a reference has no entitlements; do this in a function of its owner",
        barrier->is<MemberExpr>() ? "a field" : "an element");
    return;
  }
  const Type* type = referenceWithin(root->type);
  TypeVector candidates = candidatesFor(required, mappings);
  if (type == nullptr || candidates.size() + type->authorization.entitlements.size() > kMaxCandidates) return;

  // What the root holds already, other code may need.
  TypeVector held;
  if (!type->authorization.isDisjunction)
    held.assign(type->authorization.entitlements.begin(), type->authorization.entitlements.end());
  std::erase_if(candidates, [&](const Type* candidate) { return std::ranges::count(held, candidate) != 0; });
  held.insert(held.end(), candidates.begin(), candidates.end());
  if (!isEnough(unit.types, held, mappings, required)) return;
  for (auto broadest = candidates.rbegin(); broadest != candidates.rend(); ++broadest) {
    TypeVector fewer = held;
    std::erase(fewer, *broadest);
    if (isEnough(unit.types, fewer, mappings, required)) held = std::move(fewer);
  }
  const Type* better = unit.types.reference(type->element, {held});
  if (const auto* name = root->tryAs<IdentifierExpr>()) {
    builder.help("make `{0}` a reference of type `{1}`", name->name, better);
  } else {
    builder.help("start from a reference of type `{0}`", better);
  }
}

}  // namespace cvm::checking
