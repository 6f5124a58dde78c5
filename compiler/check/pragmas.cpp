// The form of a pragma: `#name`, or `#name(arguments)` whose arguments are literals or such calls again.
#include "compiler/check/pragmas.h"

namespace cvm::checking {
namespace {

bool isLiteral(const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Nil:
    case ExprKind::Bool:
    case ExprKind::Integer:
    case ExprKind::FixedPoint:
    case ExprKind::String:
    case ExprKind::Path:
    case ExprKind::Array:
    case ExprKind::Dictionary: return true;
    default: return expr.is<UnaryExpr>() && expr.as<UnaryExpr>().op == UnaryOperator::Negate;
  }
}

void checkDirective(Unit& unit, const Expr& expr) {
  const auto* call = expr.tryAs<CallExpr>();
  if (call == nullptr || !call->callee->is<IdentifierExpr>() || !call->typeAnnotations.empty()) {
    unit.report(expr.range, kInvalidPragma);
    return;
  }
  for (const CallArgument& argument : call->arguments) {
    if (!isLiteral(*argument.value)) checkDirective(unit, *argument.value);
  }
}

}  // namespace

void checkPragma(Unit& unit, const PragmaDecl& pragma) {
  if (!pragma.value->is<IdentifierExpr>()) checkDirective(unit, *pragma.value);
}

}  // namespace cvm::checking
