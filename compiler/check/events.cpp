// The arguments of `ResourceDestroyed` are evaluated while a resource is destroyed, when nothing may fail.
// So they are limited to literals and to paths that start at the resource and follow no reference.
#include "compiler/check/events.h"

#include "compiler/check/entitlements.h"
#include "compiler/check/expressions.h"
#include "compiler/check/functions.h"
#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

void checkInfallible(Unit& unit, const Expr& whole);

void checkInfallibleLink(Unit& unit, const Expr& link) {
  const auto* index = link.tryAs<IndexExpr>();
  if (isInvalid(link.type) || (index != nullptr && index->indexKind == IndexKind::Attachment)) return;
  if (referenceWithin(link.type) != nullptr)
    unit.report(link.range, kDestroyEventArgument, "follow a reference");
  if (index == nullptr) return;
  checkInfallible(unit, *index->index);
  if (index->indexKind != IndexKind::Dictionary)
    unit.report(link.range, kDestroyEventArgument, "index anything but a dictionary");
}

void checkInfallible(Unit& unit, const Expr& whole) {
  const Expr* expr = &whole;
  for (; expr->is<MemberExpr>() || expr->is<IndexExpr>(); expr = leadingOperand(*expr))
    checkInfallibleLink(unit, *expr);
  switch (expr->kind) {
    case ExprKind::Nil:
    case ExprKind::Bool:
    case ExprKind::Integer:
    case ExprKind::FixedPoint:
    case ExprKind::String:
    case ExprKind::Path: return;
    case ExprKind::Identifier: {
      const Symbol* symbol = expr->as<IdentifierExpr>().symbol;
      if (symbol != nullptr && symbol->kind != SymbolKind::Self && symbol->kind != SymbolKind::Base) {
        unit.report(expr->range, kDestroyEventArgument, "use any name but `self` and `base`");
      }
      return;
    }
    default: unit.report(expr->range, kDestroyEventArgument, "compute anything; use a literal or a field");
  }
}

void checkParameters(Unit& unit, const FunctionNode& signature) {
  DistinctNames names(unit);
  for (const ParameterNode& parameter : signature.parameters) {
    names.add(parameter.name);
    if (!isEventParameter(unit.universe, parameter.symbol->type)) {
      unit.report(parameter.range, kEventParameterType, parameter.symbol->type);
    }
  }
}

void checkDestroyEvent(Unit& unit, FunctionNode& signature) {
  if (!isResource(unit.composite->type))
    unit.report(unit.composite->declaration->range, kDestroyEventOwner)
        .label(signature.range, "declared here");
  makeReceiver(unit, signature, supportedEntitlements(unit.universe, unit.composite->type));
  const Override inFunction(unit.function, &signature);
  const ValueScope scope(unit.values);
  declareReceiver(unit, signature);
  for (const ParameterNode& parameter : signature.parameters) {
    const Type* type = parameter.symbol->type;
    if (parameter.defaultValue != nullptr) checkExpression(unit, *parameter.defaultValue, type);
    if (!isInvalid(type) && !isSimpleValue(type)) {
      unit.report(parameter.range, kDestroyEventParameter, type)
          .help("use a number, string, address, path or `Bool`");
    }
    if (parameter.defaultValue != nullptr) checkInfallible(unit, *parameter.defaultValue);
  }
}

}  // namespace

void checkEmit(Unit& unit, EmitStmt& statement) {
  const Type* type = inferExpression(unit, *statement.call, nullptr, Use::Consumed);
  if (isInvalid(type)) return;
  const SourceRange range = statement.call->range;
  if (!type->isComposite(CompositeKind::Event)) {
    unit.report(range, kEmitNonEvent, type);
  } else if (simpleName(type) == kDestroyEventName) {
    unit.report(range, kEmitDestroyEvent);
  } else if (const CheckedProgram* home = unit.universe.infoOf(type)->program;
             home != &unit.program && !home->isInteractive) {
    unit.report(range, kEmitImportedEvent, type);
  }
}

void checkEvent(Unit& unit, CompositeInfo& event, FunctionNode& signature) {
  checkParameters(unit, signature);
  if (event.parent != nullptr && simpleName(event.type) == kDestroyEventName)
    checkDestroyEvent(unit, signature);
}

void collectDestroyEvents(const Unit& unit, CompositeInfo& composite) {
  const auto addEventOf = [&](const CompositeInfo& owner) {
    const Member* member = unit.universe.declaredMember(owner.type, kDestroyEventName);
    if (member != nullptr && member->nested != nullptr)
      composite.destroyEvents.push_back(member->nested->composite);
  };
  for (const CompositeInfo* interface : composite.interfaces) addEventOf(*interface);
  addEventOf(composite);
}

}  // namespace cvm::checking
