// Resources are moved with `<-` and never onto one another; all else is copied with `=`.
#include "compiler/check/transfers.h"

#include "compiler/check/access_control.h"
#include "compiler/check/entitlements.h"
#include "compiler/check/expressions.h"
#include "compiler/check/member_access.h"
#include "compiler/check/type_resolver.h"
#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

/// A variable, or a path of members and elements from one.
bool isPlace(const Expr& whole) {
  const Expr* expr = &whole;
  while (expr->is<MemberExpr>() || expr->is<IndexExpr>()) expr = leadingOperand(*expr);
  return expr->is<IdentifierExpr>();
}

/// Whether the target is a field that the current function is there to initialise.
bool isInitializing(const Unit& unit, const Expr& target) {
  if (!isMemberOfSelf(target) || unit.composite->isInterface()) return false;
  const Member* member = target.as<MemberExpr>().member;
  const FunctionKind kind = unit.function->kind;
  return member != nullptr && member->kind == MemberKind::Field &&
         (kind == FunctionKind::Initializer || kind == FunctionKind::Prepare);
}

void checkVariableTarget(Unit& unit, const IdentifierExpr& target) {
  Symbol& symbol = *target.symbol;
  if (!symbol.isConstant) {
    symbol.isAssigned = true;
    return;
  }
  DiagnosticBuilder builder = unit.report(target.range, kAssignToConstant, target.name);
  if (symbol.kind == SymbolKind::Local || symbol.kind == SymbolKind::Global) {
    labelDeclaration(builder, symbol.program, symbol.range, "declared with `let` here");
    builder.help("declare it with `var` to let it change");
  } else if (symbol.kind == SymbolKind::Parameter) {
    builder.help("parameters cannot change; start with `var {0} {1} {0}`", target.name,
                 isResource(symbol.type) ? "<-" : "=");
  }
}

void checkMemberTarget(Unit& unit, const MemberExpr& target) {
  if (target.isOptionalChaining && target.receiver->type->is(TypeKind::Optional))
    unit.report(target.range, kChainedAssignment);
  checkWritable(unit, target);
  if (!target.member->isConstant || isInitializing(unit, target)) return;
  DiagnosticBuilder builder = unit.report(target.name.range, kAssignToConstantMember, target.name.text);
  labelDeclaration(builder, *target.member, "declared here");
}

/// Checks a place that is written to, and gives the type of what it holds.
const Type* checkTarget(Unit& unit, Expr& target) {
  const Type* type = inferExpression(unit, target, nullptr, Use::Target);
  if (const auto* variable = target.tryAs<IdentifierExpr>()) {
    if (variable->symbol != nullptr) checkVariableTarget(unit, *variable);
  } else if (const auto* member = target.tryAs<MemberExpr>()) {
    if (member->member != nullptr) checkMemberTarget(unit, *member);
  }
  return type;
}

const Type* checkTargetOr(Unit& unit, Expr& target, const DiagnosticKind<>& notAPlace) {
  if (isPlace(target)) return checkTarget(unit, target);
  if (!isInvalid(inferExpression(unit, target))) unit.report(target.range, notAPlace);
  return kInvalidType;
}

void checkTransfer(Unit& unit, const TransferNode& transfer, const Type* type) {
  if (isInvalid(type) || isResource(type) == (transfer.kind != TransferKind::Copy)) return;
  unit.report(transfer.range, isResource(type) ? kResourceCopied : kValueMoved, type);
}

/// `isVacant` says that the target holds no resource, because it is new or has just been moved from.
void checkStore(Unit& unit, const Expr& target, const Type* type, const TransferNode& transfer, Expr& value,
                bool isVacant) {
  if (isMemberOfSelf(target)) {
    checkExpression(unit, value, type);
  } else {
    checkHandedOver(unit, value, type);
  }
  checkTransfer(unit, transfer, type);
  if (!isResource(type)) return;
  const bool isOptional = type->is(TypeKind::Optional);
  if (transfer.kind == TransferKind::ForceMove ? isOptional : isVacant) return;
  unit.report(target.range, kResourceOverwritten, type)
      .help("{0}", isOptional
                       ? "use `<-!` if it must be nil, or take the old one out with `let old <- place <- new`"
                       : "swap with `<->`, or take the old one out with `let old <- place <- new`");
}

/// `let old <- place <- new`. Gives the type of the old value.
const Type* checkSecondTransfer(Unit& unit, VariableDecl& declaration, const Type* expected) {
  Expr& place = *declaration.value;
  const Type* type = checkTargetOr(unit, place, kAssignmentTarget);
  // The old value is read as any other is: through a reference, it is only a reference itself.
  const Expr* holder = leadingOperand(place);
  const bool isBorrowed = isResource(type) && holder != nullptr && holder->type->is(TypeKind::Reference) &&
                          !isMemberOfSelf(place);
  const Type* old =
      requireType(unit, place, isBorrowed ? seenThroughReference(unit.types, type, {}) : type, expected);
  if (!isInvalid(old) && !isResource(old)) unit.report(place.range, kSecondTransfer, old);
  checkStore(unit, place, type, declaration.secondTransfer, *declaration.secondValue, true);
  return old;
}

const Type* unwrapBinding(Unit& unit, const Expr& value, const Type* type, const Type* declared) {
  if (type->is(TypeKind::Optional) && type != declared) return type->element;
  if (!isInvalid(type)) unit.report(value.range, kBindingNotOptional, type);
  return kInvalidType;
}

/// A constant that is given the name of a built-in or an enum has that name's members.
void inheritName(Symbol& symbol, const Expr& value) {
  const Symbol* named = namedBy(value);
  if (named != nullptr && symbol.isConstant &&
      (named->kind == SymbolKind::Enum || named->builtin != nullptr)) {
    symbol.standsFor = named;
  }
}

}  // namespace

void checkVariable(Unit& unit, VariableDecl& declaration, Use use) {
  const Type* declared =
      declaration.annotation.node == nullptr ? nullptr : resolveAnnotation(unit, declaration.annotation);
  const bool unwraps = use == Use::Binding;
  const Type* expected =
      unwraps && declared != nullptr && !isInvalid(declared) ? unit.types.optional(declared) : declared;
  const Type* found = declaration.secondValue != nullptr
                          ? checkSecondTransfer(unit, declaration, expected)
                          : checkExpression(unit, *declaration.value, expected, use);
  if (unwraps) found = unwrapBinding(unit, *declaration.value, found, declared);
  const Type* type = declared != nullptr ? declared : found;
  checkTransfer(unit, declaration.transfer, type);

  const bool isGlobal = unit.function == nullptr && unit.blockDepth == 0;
  Symbol* symbol = declaration.symbol =
      unit.makeSymbol(isGlobal ? SymbolKind::Global : SymbolKind::Local, declaration.name, type);
  symbol->isConstant = declaration.isConstant;
  symbol->access = declareAccess(unit, declaration, type).kind;
  if (declared == nullptr && type->is(TypeKind::Function)) inheritName(*symbol, *declaration.value);
  if (isGlobal) unit.program.globals.push_back(symbol);
}

void checkAssignment(Unit& unit, AssignStmt& statement) {
  const Type* type = checkTargetOr(unit, *statement.target, kAssignmentTarget);
  checkStore(unit, *statement.target, type, statement.transfer, *statement.value,
             isInitializing(unit, *statement.target));
}

void checkSwap(Unit& unit, SwapStmt& statement) {
  const Type* left = checkTargetOr(unit, *statement.left, kSwapOperand);
  const Type* right = checkTargetOr(unit, *statement.right, kSwapOperand);
  // Each must fit the other, as `AnyStruct` and `AnyStruct?` do.
  const bool areExchangeable = isSubtype(left, right) && isSubtype(right, left);
  if (!areExchangeable && !isInvalid(left) && !isInvalid(right)) {
    unit.report(statement.right->range, kTypeMismatch, left, right)
        .help("both sides of a swap must have the same type");
  }
}

}  // namespace cvm::checking
