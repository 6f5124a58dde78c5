// Tracing a reference back to the resource variables that it may point into.
#include "compiler/check/flow/references.h"

#include <algorithm>

#include "compiler/check/flow/errors.h"

namespace cvm::flow {
namespace {

// Keeps the cost of a use constant. Further origins are left to the check at run time.
constexpr size_t kMaxOrigins = 32;

bool holdsReference(const Symbol* symbol) {
  return symbol != nullptr && symbol->type != nullptr &&
         withoutOptionals(symbol->type)->is(TypeKind::Reference);
}

void addOrigin(Slot slot, std::vector<Slot>& origins) {
  if (origins.size() < kMaxOrigins && std::find(origins.begin(), origins.end(), slot) == origins.end()) {
    origins.push_back(slot);
  }
}

}  // namespace

void ReferenceTracker::bind(const Symbol* variable, const Expr& value) {
  if (!holdsReference(variable)) return;
  Tie tie{.value = value.range};
  collectOrigins(value, tie.resources);
  if (tie.resources.empty()) {
    ties_.erase(variable);
  } else {
    ties_[variable] = std::move(tie);
  }
}

void ReferenceTracker::use(const IdentifierExpr& name) {
  if (ties_.empty() || !holdsReference(name.symbol)) return;
  const auto tie = ties_.find(name.symbol);
  if (tie == ties_.end()) return;
  for (const Slot slot : tie->second.resources) {
    const std::optional<Fact> move = resources_.moveOf(slot);
    if (!move) continue;
    diagnostics_.report(name.range, kInvalidatedReference, name.name, pastTense(*move))
        .label(tie->second.value, "the reference was taken here")
        .label(move->place, describeMove(*move));
    ties_.erase(tie);
    return;
  }
}

void ReferenceTracker::collectOrigins(const Expr& value, std::vector<Slot>& origins) {
  const Expr* inner = &value;
  while (inner->is<ForceExpr>() || inner->is<CastExpr>()) inner = leadingOperand(*inner);
  if (const auto* reference = inner->tryAs<ReferenceExpr>()) {
    collectRoot(*reference->operand, origins);
  } else if (const auto* conditional = inner->tryAs<ConditionalExpr>()) {
    collectOrigins(*conditional->then, origins);
    collectOrigins(*conditional->otherwise, origins);
  } else if (const auto* binary = inner->tryAs<BinaryExpr>()) {
    if (binary->op != BinaryOperator::NilCoalesce) return;
    collectOrigins(*binary->left, origins);
    collectOrigins(*binary->right, origins);
  } else {
    collectRoot(*inner, origins);
  }
}

void ReferenceTracker::collectRoot(const Expr& place, std::vector<Slot>& origins) {
  const Expr* root = &place;
  while (root->is<MemberExpr>() || root->is<IndexExpr>()) root = leadingOperand(*root);
  Symbol* symbol = root->is<IdentifierExpr>() ? root->as<IdentifierExpr>().symbol : nullptr;
  if (symbol == nullptr) return;
  if (isResourceType(symbol->type)) {
    addOrigin(resources_.slotOf(*symbol), origins);
  } else if (const auto tie = ties_.find(symbol); tie != ties_.end()) {
    for (const Slot slot : tie->second.resources) addOrigin(slot, origins);
  }
}

}  // namespace cvm::flow
