// Operators never convert: both operands of arithmetic or of a comparison have one concrete type.
#include "compiler/check/operators.h"

#include <array>

#include "compiler/check/expressions.h"
#include "compiler/check/type_rules.h"

namespace cvm::checking {
namespace {

std::string_view spelling(const Unit& unit, const BinaryExpr& expr) {
  return unit.program.source->text(expr.operatorRange);
}

void reportOperands(Unit& unit, const BinaryExpr& expr, const Type* left, const Type* right) {
  DiagnosticBuilder builder = unit.report(expr.range, kBinaryOperands, spelling(unit, expr), left, right);
  if (expr.op == BinaryOperator::Add && left == right &&
      (left == kStringType || left->is(TypeKind::VariableArray))) {
    builder.help("join them with `a.concat(b)`");
  } else if (left != right && isConcreteNumber(left->kind) && isConcreteNumber(right->kind)) {
    builder.help("convert one side, as in `{0}(...)`", left);
  } else if (left != right && withoutOptionals(left) == withoutOptionals(right)) {
    builder.help("unwrap the optional with `if let`, `??` or `!`");
  } else if (isKindOf(left, TypeKind::Number) && !isConcreteNumber(left->kind)) {
    builder.help("`{0}` stands for several number types; cast to one of them, as in `1 as Int`", left);
  }
}

/// Reports the operands that are not of the family, one alone or both together. Returns whether both are.
bool checkFamily(Unit& unit, const BinaryExpr& expr, const Type* left, const Type* right, TypeKind family,
                 std::string_view description) {
  const bool leftFits = isKindOf(left, family);
  const bool rightFits = isKindOf(right, family);
  if (leftFits && rightFits) return true;
  if (leftFits || rightFits) {
    const Type* wrong = leftFits ? right : left;
    if (!isInvalid(wrong)) {
      unit.report((leftFits ? expr.right : expr.left)->range, kBinaryOperand, spelling(unit, expr),
                  description, wrong);
    }
  } else if (!isInvalid(left) && !isInvalid(right)) {
    reportOperands(unit, expr, left, right);
  }
  return false;
}

const Type* checkArithmetic(Unit& unit, BinaryExpr& expr, const Type* left, const Type* right) {
  const bool isBitwise = expr.op < BinaryOperator::Add;
  const bool areNumbers = isBitwise ? checkFamily(unit, expr, left, right, TypeKind::Integer, "an integer")
                                    : checkFamily(unit, expr, left, right, TypeKind::Number, "a number");
  if (areNumbers && (left != right || !isConcreteNumber(left->kind))) reportOperands(unit, expr, left, right);
  return expr.operandType = left;
}

const Type* checkComparison(Unit& unit, BinaryExpr& expr, const Type* left, const Type* right) {
  if (expr.op == BinaryOperator::Equal || expr.op == BinaryOperator::NotEqual) {
    expr.operandType = equalityType(unit.types, left, right);
  } else if (left == right && isOrdered(left)) {
    expr.operandType = left;
  }
  if (expr.operandType == nullptr && !isInvalid(left) && !isInvalid(right))
    reportOperands(unit, expr, left, right);
  return kBoolType;
}

const Type* checkCoalescing(Unit& unit, BinaryExpr& expr, const Type* left) {
  const bool isOptional = left->is(TypeKind::Optional);
  const Type* right = inferExpression(unit, *expr.right, isOptional ? left->element : nullptr);
  if (!isOptional) {
    if (!isInvalid(left)) unit.report(expr.left->range, kBinaryOperand, "??", "an optional", left);
    return kInvalidType;
  }
  if (isResource(right)) unit.report(expr.right->range, kCoalescedResource).help("use `if let` instead");
  return inferCommonType(unit, std::array{left->element, right}, expr.range, "expression");
}

const Type* checkDereference(Unit& unit, const Expr& operand, const Type* type) {
  const bool isOptional = type->is(TypeKind::Optional);
  const Type* reference = isOptional ? type->element : type;
  if (!reference->is(TypeKind::Reference)) {
    unit.report(operand.range, kUnaryOperand, "*", "a reference", type);
    return kInvalidType;
  }
  if (!isDereferenceable(reference->element)) {
    unit.report(operand.range, kUnaryOperand, "*", "a reference to simple values, or to containers of them",
                type);
  }
  return isOptional ? unit.types.optional(reference->element) : reference->element;
}

/// Most casts that must fail are still allowed; these are the ones that Cadence rejects.
bool canSucceed(const Type* from, const Type* to) {
  while (from->is(TypeKind::Reference) && to->is(TypeKind::Reference)) {
    from = from->element;
    to = to->element;
  }
  const bool isTop = to->is(TypeKind::AnyStruct) || to->is(TypeKind::AnyResource);
  const bool isDecidedNow =
      isTop || (to->is(TypeKind::Intersection) && from->is(TypeKind::Composite) && !isHandle(from));
  return !isDecidedNow || from->is(TypeKind::Any) || isSubtype(from, to);
}

}  // namespace

const Type* checkUnary(Unit& unit, UnaryExpr& expr, const Type* expected) {
  const Type* type =
      inferExpression(unit, *expr.operand, expr.op == UnaryOperator::Move ? expected : nullptr);
  if (isInvalid(type)) return type;
  switch (expr.op) {
    case UnaryOperator::Dereference: return checkDereference(unit, *expr.operand, type);
    case UnaryOperator::Move:
      if (!isResource(type)) unit.report(expr.range, kNeedlessMove, type).help("remove the `<-`");
      return type;
    case UnaryOperator::Not:
      if (type == kBoolType) return type;
      unit.report(expr.operand->range, kUnaryOperand, "!", "a `Bool`", type);
      break;
    case UnaryOperator::Negate:
      if (isKindOf(type, TypeKind::SignedNumber)) return type;
      unit.report(expr.operand->range, kUnaryOperand, "-", "a signed number", type);
      break;
  }
  return kInvalidType;
}

const Type* operandHint(BinaryOperator op, const Type* expected) {
  return op >= BinaryOperator::BitOr && expected != nullptr ? withoutOptionals(expected) : nullptr;
}

const Type* checkBinary(Unit& unit, BinaryExpr& expr, const Type* left, const Type* hint) {
  if (expr.op == BinaryOperator::NilCoalesce) return checkCoalescing(unit, expr, left);
  if (expr.op == BinaryOperator::And || expr.op == BinaryOperator::Or) {
    checkFamily(unit, expr, left, inferExpression(unit, *expr.right), TypeKind::Bool, "a `Bool`");
    return expr.operandType = kBoolType;
  }
  const Type* right =
      inferExpression(unit, *expr.right, hint == nullptr || isSubtype(left, hint) ? left : hint);
  return expr.op >= BinaryOperator::BitOr ? checkArithmetic(unit, expr, left, right)
                                          : checkComparison(unit, expr, left, right);
}

const Type* checkCast(Unit& unit, CastExpr& expr, const Type* operand, Use use) {
  const Type* target = expr.target;
  if (expr.castKind == CastKind::Static) return target;
  const bool isFailable = expr.castKind == CastKind::Failable;
  if (isFailable && isResource(operand)) {
    if (use != Use::Binding) unit.report(expr.range, kResourceCastOutsideBinding);
    if (!expr.operand->is<IdentifierExpr>()) unit.report(expr.operand->range, kResourceCastOperand);
  }
  if (isInvalid(target)) return kInvalidType;
  if (!isInvalid(operand)) {
    if (isResource(operand) && !isResource(target)) {
      unit.report(expr.annotation.range, kCastToNonResource, target);
    } else if (!isResource(operand) && isResource(target)) {
      unit.report(expr.annotation.range, kCastToResource, operand);
    } else if (!canSucceed(operand, target)) {
      unit.report(expr.operand->range, kCastCannotSucceed, operand, target);
    }
  }
  return isFailable ? unit.types.optional(target) : target;
}

}  // namespace cvm::checking
