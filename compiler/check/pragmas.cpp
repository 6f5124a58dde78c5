// The form of a pragma: `#name`, or `#name(arguments)` whose arguments are literals or pragmas again.
#include "compiler/check/pragmas.h"

namespace cvm::checking {
namespace {

void checkArgument(Unit& unit, const Expr& argument);

void checkDirective(Unit& unit, const Expr& expr) {
  if (expr.is<IdentifierExpr>()) return;
  const auto* call = expr.tryAs<CallExpr>();
  if (call == nullptr || !call->callee->is<IdentifierExpr>() || !call->typeAnnotations.empty()) {
    unit.report(expr.range, kInvalidPragma);
    return;
  }
  for (const CallArgument& argument : call->arguments) checkArgument(unit, *argument.value);
}

void checkArgument(Unit& unit, const Expr& argument) {
  switch (argument.kind) {
    case ExprKind::Void:
    case ExprKind::Nil:
    case ExprKind::Bool:
    case ExprKind::Integer:
    case ExprKind::FixedPoint:
    case ExprKind::String:
    case ExprKind::Path: break;
    case ExprKind::Array:
      for (const Expr* element : argument.as<ArrayExpr>().elements) checkArgument(unit, *element);
      break;
    case ExprKind::Dictionary:
      for (const DictionaryExpr::Entry& entry : argument.as<DictionaryExpr>().entries) {
        checkArgument(unit, *entry.key);
        checkArgument(unit, *entry.value);
      }
      break;
    default: checkDirective(unit, argument);
  }
}

}  // namespace

void checkPragma(Unit& unit, const PragmaDecl& pragma) { checkDirective(unit, *pragma.value); }

}  // namespace cvm::checking
