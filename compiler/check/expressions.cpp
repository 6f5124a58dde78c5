// The walk over expressions, and the kinds of expression that have no file of their own.
//
// Chains such as `a.f().g()` and `a + b + c` can be far deeper than the native stack, so the walk goes down
// leading operands in a loop, and finishes each link on the way back up.
#include "compiler/check/expressions.h"

#include <array>

#include "compiler/check/access_control.h"
#include "compiler/check/attachments.h"
#include "compiler/check/calls.h"
#include "compiler/check/functions.h"
#include "compiler/check/lenient_subtypes.h"
#include "compiler/check/literals.h"
#include "compiler/check/member_access.h"
#include "compiler/check/operators.h"
#include "compiler/check/type_resolver.h"
#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

bool lacksEntitlements(const Type* actual, const Type* expected) {
  const Type* held = referenceWithin(actual);
  const Type* wanted = referenceWithin(expected);
  return held != nullptr && wanted != nullptr && !permits(held->authorization, wanted->authorization);
}

void adviseOnMismatch(DiagnosticBuilder& builder, const Type* actual, const Type* expected) {
  if (actual->is(TypeKind::Optional) && !actual->element->is(TypeKind::Never) &&
      isSubtype(actual->element, expected)) {
    builder.help("unwrap the optional with `if let`, `??` or `!`");
  } else if (isConcreteNumber(actual->kind) && isConcreteNumber(expected->kind)) {
    builder.help("numbers never convert by themselves; write `{0}(...)`", expected);
  } else if (lacksEntitlements(actual, expected)) {
    builder.help("a reference never gains entitlements, not even by a cast; ask for them where it is made");
  } else if (expected->is(TypeKind::Reference) && referenceWithin(actual) == nullptr &&
             !actual->is(TypeKind::Optional) && isSubtype(actual, expected->element)) {
    builder.help("make a reference with `&... as {0}`", expected);
  } else if (actual->is(TypeKind::Reference) && isDereferenceable(actual->element) &&
             isSubtype(actual->element, expected)) {
    builder.help("copy the value out of the reference with `*`");
  } else if (expected->isOneOfAKind) {
    builder.help(
        "that is the type of one built-in or enum, which no other function has; annotate the variable");
  } else if (actual->isConstructor) {
    builder.help("a constructor is not an ordinary function; wrap it in one");
  } else if (!actual->is(TypeKind::Optional) && isSubtype(expected, actual)) {
    builder.help("cast it with `as?` or `as!`");
  }
}

const Type* checkIdentifier(Unit& unit, IdentifierExpr& expr, Use use) {
  Symbol* symbol = expr.symbol = unit.resolveValue({expr.name, expr.range});
  if (symbol == nullptr) return kInvalidType;
  if (symbol->isLocal() && symbol->owner != unit.function) symbol->isCaptured = true;

  if (symbol->kind == SymbolKind::Constructor) checkConstructible(unit, expr);

  const bool isOnEntry = unit.conditionPhase == ConditionPhase::Pre || unit.visibleValues != UINT32_MAX;
  if (symbol->isLocal() && isOnEntry) symbol->isReadOnEntry = true;

  const Type* type = symbol->type;
  if (symbol->builtin != nullptr) noteOrigin(unit, expr, type);
  if (!type->is(TypeKind::Composite)) return type;
  const bool isImported = symbol->program != &unit.program && symbol->kind == SymbolKind::Contract &&
                          !symbol->program->isInteractive && symbol->program != unit.options.askedIn;
  if (isImported) return unit.types.reference(type);
  const bool isSingleton =
      type->isComposite(CompositeKind::Contract) || type->isComposite(CompositeKind::Transaction);
  if (isSingleton && use != Use::Receiver && use != Use::Target) {
    unit.report(expr.range, kImmovable, describeKind(type), expr.name);
  }
  return type;
}

const Type* checkConditional(Unit& unit, ConditionalExpr& expr, const Type* expected) {
  checkExpression(unit, *expr.test, kBoolType);
  const auto checkBranch = [&](Expr& branch) {
    const Type* type = checkExpression(unit, branch, expected);
    if (isResource(type)) unit.report(branch.range, kConditionalResource).help("use an `if` statement");
    return type;
  };
  const std::array branches = {checkBranch(*expr.then), checkBranch(*expr.otherwise)};
  if (expected != nullptr) return expected;
  return areEquivalent(branches[0], branches[1]) ? branches[0]
                                                 : inferCommonType(unit, branches, expr.range, "conditional");
}

/// The type of the operand that gives a reference of type `wanted`: `T?` for `&T?`. Null after an error.
const Type* referentFor(Unit& unit, const Type* wanted, SourceRange range) {
  if (wanted->is(TypeKind::Optional)) {
    const Type* inner = referentFor(unit, wanted->element, range);
    return inner == nullptr ? nullptr : unit.types.optional(inner);
  }
  if (!wanted->is(TypeKind::Reference)) {
    if (!isInvalid(wanted))
      unit.report(range, kNotAReferenceType, wanted).help("write `&... as &{0}`", wanted);
    return nullptr;
  }
  if (!wanted->element->is(TypeKind::Optional)) return wanted->element;
  unit.report(range, kReferenceToAnOptional, wanted->element);
  return nullptr;
}

const Type* checkReference(Unit& unit, ReferenceExpr& expr, const Type* expected) {
  if (expected == nullptr) {
    unit.report(expr.operand->range, kAnnotationRequired, "reference").help("write `&... as &T`");
    return kInvalidType;
  }
  const Type* referent = referentFor(unit, expected, expr.range);
  const size_t errors = unit.diagnostics.errorCount();
  const Type* actual = inferExpression(unit, *expr.operand, referent);
  requireType(unit, *expr.operand, actual, referent);
  if (const Type* nested = referenceWithin(actual)) unit.report(expr.range, kNestedReference, nested);
  if (referent == nullptr) return kInvalidType;
  if (unit.diagnostics.errorCount() == errors && !isInvalid(actual) &&
      optionalDepth(actual) != optionalDepth(referent)) {
    unit.report(expr.range, kTypeMismatch, referent, actual)
        .help("a reference is optional exactly if what it refers to is");
  }
  return expected;
}

const Type* checkCreate(Unit& unit, CreateExpr& expr) {
  const Type* type = inferExpression(unit, *expr.call, nullptr, Use::Created);
  if (isInvalid(type)) return type;
  if (!type->isComposite(CompositeKind::Resource)) {
    unit.report(expr.call->range, kCreateNonResource, type).help("remove `create`");
    return type;
  }
  const CompositeInfo* outermost = unit.universe.infoOf(type);
  while (outermost->parent != nullptr) outermost = outermost->parent;
  if (outermost->kind() == CompositeKind::Contract) {
    if (!unit.isInside(outermost->type))
      unit.report(expr.call->range, kCreateForeignResource, type, "contract");
  } else if (outermost->program != &unit.program && !outermost->program->isInteractive) {
    unit.report(expr.call->range, kCreateForeignResource, type, "program");
  }
  return type;
}

const Type* checkDestroy(Unit& unit, DestroyExpr& expr) {
  const Type* type = inferExpression(unit, *expr.operand);
  if (!isInvalid(type) && !isResource(type)) unit.report(expr.operand->range, kDestroyNonResource, type);
  return kVoidType;
}

const Type* checkForce(Unit& unit, ForceExpr& expr, const Type* operand) {
  if (operand->is(TypeKind::Optional)) return operand->element;
  if (!isInvalid(expr.operand->type) && !expr.operand->type->is(TypeKind::Optional)) {
    unit.report(expr.range.lastByte(), kNeedlessForce, operand);
  }
  return operand;
}

/// Checks an expression that does not wait for a leading operand.
const Type* checkLeaf(Unit& unit, const PendingExpr& leaf) {
  Expr& expr = *leaf.expr;
  const Type* expected = leaf.expected;
  switch (expr.kind) {
    case ExprKind::Integer: return checkInteger(unit, expr.as<IntegerExpr>(), expected);
    case ExprKind::FixedPoint: return checkFixedPoint(unit, expr.as<FixedPointExpr>(), expected);
    case ExprKind::Void: return expr.type = kVoidType;
    case ExprKind::Nil: return expr.type = unit.types.optional(primitive(TypeKind::Never));
    case ExprKind::Bool: return expr.type = kBoolType;
    case ExprKind::String: return expr.type = checkString(unit, expr.as<StringExpr>(), expected);
    case ExprKind::Template: return expr.type = checkTemplate(unit, expr.as<TemplateExpr>());
    case ExprKind::Path: return expr.type = checkPath(unit, expr.as<PathExpr>());
    case ExprKind::Array: return expr.type = checkArray(unit, expr.as<ArrayExpr>(), expected);
    case ExprKind::Dictionary: return expr.type = checkDictionary(unit, expr.as<DictionaryExpr>(), expected);
    case ExprKind::Identifier: return expr.type = checkIdentifier(unit, expr.as<IdentifierExpr>(), leaf.use);
    case ExprKind::Call: return expr.type = checkBefore(unit, expr.as<CallExpr>());
    case ExprKind::Unary: return expr.type = checkUnary(unit, expr.as<UnaryExpr>(), expected);
    case ExprKind::Conditional:
      return expr.type = checkConditional(unit, expr.as<ConditionalExpr>(), expected);
    case ExprKind::Reference: return expr.type = checkReference(unit, expr.as<ReferenceExpr>(), expected);
    case ExprKind::Create: return expr.type = checkCreate(unit, expr.as<CreateExpr>());
    case ExprKind::Destroy: return expr.type = checkDestroy(unit, expr.as<DestroyExpr>());
    case ExprKind::Attach: return expr.type = checkAttach(unit, expr.as<AttachExpr>());
    case ExprKind::Function:
      return expr.type = checkFunctionExpression(unit, *expr.as<FunctionExpr>().function);
    default: return expr.type = kInvalidType;
  }
}

/// What a link asks of its leading operand.
PendingExpr descend(Unit& unit, const PendingExpr& link, Expr* operand) {
  switch (link.expr->kind) {
    case ExprKind::Call: return {operand, nullptr, Use::Callee};
    case ExprKind::Binary:
      return {operand, operandHint(link.expr->as<BinaryExpr>().op, link.expected), Use::Value};
    case ExprKind::Force:
      return {operand, link.expected == nullptr ? nullptr : unit.types.optional(link.expected), Use::Value};
    case ExprKind::Cast: {
      auto& cast = link.expr->as<CastExpr>();
      cast.target = resolveAnnotation(unit, cast.annotation);
      return {operand, cast.castKind == CastKind::Static ? cast.target : nullptr, Use::Value};
    }
    default: return {operand, nullptr, Use::Receiver};
  }
}

/// Finishes a link whose leading operand was found to have type `found`.
const Type* ascend(Unit& unit, const PendingExpr& link, const PendingExpr& operand, const Type* found) {
  Expr& expr = *link.expr;
  switch (expr.kind) {
    case ExprKind::Member: return checkMember(unit, expr.as<MemberExpr>(), found, link.use);
    case ExprKind::Index: return checkIndex(unit, expr.as<IndexExpr>(), found, link.use);
    case ExprKind::Call: return checkCall(unit, expr.as<CallExpr>(), found, link.use);
    case ExprKind::Binary: return checkBinary(unit, expr.as<BinaryExpr>(), found, operand.expected);
    case ExprKind::Force:
      return checkForce(unit, expr.as<ForceExpr>(),
                        requireType(unit, *operand.expr, found, operand.expected));
    default:
      return checkCast(unit, expr.as<CastExpr>(), requireType(unit, *operand.expr, found, operand.expected),
                       link.use);
  }
}

}  // namespace

const Type* inferExpression(Unit& unit, Expr& expr, const Type* hint, Use use) {
  const size_t outerLinks = unit.pending.size();
  PendingExpr current{&expr, hint, use};
  while (Expr* operand = leadingOperand(*current.expr)) {
    if (unit.conditionPhase == ConditionPhase::Post && isCallOfBefore(*current.expr)) break;
    unit.pending.push_back(current);
    current = descend(unit, current, operand);
  }
  const Type* type = checkLeaf(unit, current);
  while (unit.pending.size() > outerLinks) {
    const PendingExpr link = unit.pending.back();
    unit.pending.pop_back();
    type = link.expr->type = ascend(unit, link, current, type);
    current = link;
  }
  return type;
}

const Type* checkExpression(Unit& unit, Expr& expr, const Type* expected, Use use) {
  return requireType(unit, expr, inferExpression(unit, expr, expected, use), expected);
}

const Type* checkHandedOver(Unit& unit, Expr& expr, const Type* expected) {
  if (expected == nullptr || !containsReference(expected)) return checkExpression(unit, expr, expected);
  const Type* type = inferExpression(unit, expr);
  const Type* wanted = withoutOptionals(expected);
  if (expr.is<ArrayExpr>() && type->isArray() && wanted->is(TypeKind::ConstantArray) &&
      wanted->size == expr.as<ArrayExpr>().elements.size()) {
    type = expr.type = unit.types.constantArray(type->element, wanted->size);
  }
  requireType(unit, expr, type, expected);
  return type;
}

const Type* requireType(Unit& unit, const Expr& expr, const Type* actual, const Type* expected) {
  if (expected == nullptr || actual == expected) return actual;
  if (isSubtype(actual, expected)) {
    warnUnlessFlowConverts(unit, expr.range, actual, expected);
    return actual;
  }
  if (isInvalid(actual) || isInvalid(expected)) return actual;
  DiagnosticBuilder builder = unit.report(expr.range, kTypeMismatch, expected, actual);
  adviseOnMismatch(builder, actual, expected);
  return expected;
}

void requireMoveOperator(Unit& unit, const Expr& expr, const Type* type) {
  if (!isResource(type)) return;
  const auto* unary = expr.tryAs<UnaryExpr>();
  if (unary == nullptr || unary->op != UnaryOperator::Move) {
    unit.report(expr.range, kMissingMove, type).help("write `<-` before it");
  }
}

const Type* inferCommonType(Unit& unit, std::span<const Type* const> types, SourceRange range,
                            std::string_view what) {
  const Join join = joinTypes(unit.types, types);
  if (join.isBeyondFlow) {
    unit.report(range, kFlowNeedsAnnotation, what)
        .help("give the variable a type, or cast the whole with `as`");
  }
  if (join.type != nullptr) return join.type;
  unit.report(range, kAnnotationRequired, what)
      .help("{0}", types.empty() ? "give the variable a type, or cast with `as`"
                                 : "resources and other values have no type in common");
  return kInvalidType;
}

const Symbol* namedBy(const Expr& expr) {
  if (const auto* member = expr.tryAs<MemberExpr>())
    return member->member == nullptr ? nullptr : member->member->nested;
  const auto* identifier = expr.tryAs<IdentifierExpr>();
  if (identifier == nullptr || identifier->symbol == nullptr) return nullptr;
  return identifier->symbol->standsFor != nullptr ? identifier->symbol->standsFor : identifier->symbol;
}

}  // namespace cvm::checking
