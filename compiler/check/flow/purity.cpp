// Which calls and writes count as effects.
#include "compiler/check/flow/purity.h"

#include "compiler/check/flow/errors.h"
#include "compiler/check/flow/resources.h"

namespace cvm::flow {
namespace {

/// The declaration of a function that is called by its name, or null.
const FunctionNode* declarationOf(const Expr& callee) {
  if (const auto* name = callee.tryAs<IdentifierExpr>(); name != nullptr && name->symbol != nullptr) {
    const CompositeInfo* constructed = name->symbol->composite;
    return constructed != nullptr ? constructed->initializer.body : name->symbol->function;
  }
  const auto* access = callee.tryAs<MemberExpr>();
  return access != nullptr && access->member != nullptr ? access->member->function : nullptr;
}

}  // namespace

void Purity::call(const CallExpr& call) const {
  if (!isEnforced() || call.signature == nullptr || !call.signature->is(TypeKind::Function)) return;
  if (call.signature->isView) return;
  DiagnosticBuilder error = diagnostics_.report(call.range, kImpureCall, subject());
  const FunctionNode* callee = declarationOf(*call.callee);
  if (callee != nullptr && callee->program != nullptr) {
    error.label(*callee->program->source, callee->name.range, "declared here without `view`");
  }
}

void Purity::write(const Stmt& statement, const Expr& target) const {
  if (!isEnforced()) return;
  const std::string_view effect = visibleEffect(target);
  if (!effect.empty()) diagnostics_.report(statement.range, kImpureWrite, subject(), effect);
}

void Purity::destroy(const DestroyExpr& destruction) const {
  if (isEnforced()) diagnostics_.report(destruction.range, kImpureDestroy, subject());
}

std::string_view Purity::visibleEffect(const Expr& target) const {
  std::string_view sharing;
  const Expr* link = &target;
  for (;; link = leadingOperand(*link)) {
    if (link->type != nullptr && link->type->is(TypeKind::Reference)) sharing = "to or through a reference";
    if (isResourceType(link->type)) sharing = "to a resource";
    if (!link->is<MemberExpr>() && !link->is<IndexExpr>()) break;
  }
  if (!link->is<IdentifierExpr>()) return "to a value that is not in one of its own variables";
  const Symbol* root = link->as<IdentifierExpr>().symbol;
  if (root == nullptr) return {};
  if (root->kind == SymbolKind::Self) return function_->kind == FunctionKind::Initializer ? "" : "to `self`";
  return root->owner == function_ ? sharing : "to a variable that is declared outside it";
}

}  // namespace cvm::flow
