// Conditions as control flow: comparisons and logical operators jump, and make a Bool only if one is needed.
#include "compiler/ir/value_kinds.h"
#include "compiler/lower/function_lowering.h"

namespace cvm {

void FunctionLowering::branch(const Expr& condition, bool when, Label target) {
  if (const auto* negation = condition.tryAs<UnaryExpr>();
      negation != nullptr && negation->op == UnaryOperator::Not) {
    return branch(*negation->operand, !when, target);
  }
  const auto* operation = condition.tryAs<BinaryExpr>();
  if (operation == nullptr || operation->op > BinaryOperator::GreaterEqual) {
    return emit(when ? Opcode::JumpIf : Opcode::JumpIfNot, readAs(condition, kBool), target);
  }
  if (operation->op > BinaryOperator::And) return compare(*operation, when, target);

  const bool decides = operation->op == BinaryOperator::Or;  // The value of the left side that settles it.
  if (when == decides) {
    branch(*operation->left, when, target);
    return branch(*operation->right, when, target);
  }
  const Label settled = newLabel();
  branch(*operation->left, decides, settled);
  branch(*operation->right, when, target);
  bind(settled);
}

void FunctionLowering::compare(const BinaryExpr& expr, bool when, Label target) {
  Register right = kNone;
  const Expr* later = expr.right;
  const auto readRight = [&] { right = read(*later); };
  Place left;
  if (isContainerType(expr.left->type) && !expr.left->type->is(TypeKind::Optional)) {
    left = objectBefore(*expr.left, Intent::Read, {&later, 1}, readRight);
  } else {
    left.value = read(*expr.left);
    readRight();
  }
  at(expr.range);
  if (expr.op == BinaryOperator::Equal || expr.op == BinaryOperator::NotEqual) {
    return branchOnEqual(left.value, right, expr.operandType, when == (expr.op == BinaryOperator::Equal),
                         target);
  }
  Register low = convert(left.value, expr.operandType);
  Register high = convert(right, expr.operandType);
  const bool isStrict = expr.op == BinaryOperator::Less || expr.op == BinaryOperator::Greater;
  const bool isAscending = expr.op == BinaryOperator::Less || expr.op == BinaryOperator::LessEqual;
  // The opposite of `a < b` is `b <= a`.
  if (isAscending != when) std::swap(low, high);
  emit(isStrict == when ? Opcode::JumpIfLess : Opcode::JumpIfAtMost, low, high, target);
}

void FunctionLowering::branchOnEqual(Register left, Register right, const Type* type, bool when,
                                     Label target) {
  const Type* nilType = types_.optional(primitive(TypeKind::Never));
  if (typeOf(left) == nilType) std::swap(left, right);
  if (typeOf(right) == nilType && typeOf(left)->is(TypeKind::Optional)) {
    if (mayBeMortalReference(typeOf(left))) transfer({left});
    return emit(when ? Opcode::JumpIfNil : Opcode::JumpIfNotNil, left, target);
  }
  left = convert(left, type);
  right = convert(right, type);
  emit(when ? Opcode::JumpIfEqual : Opcode::JumpIfNotEqual, left, right, target);
}

Register FunctionLowering::truthOf(const Expr& condition) {
  const Label end = newLabel();
  const Register result = constant(kBool, 1);
  branch(condition, true, end);
  emit(Opcode::Constant, result, pools_.constant(kBool, 0));
  bind(end);
  return result;
}

}  // namespace cvm
