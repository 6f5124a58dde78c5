// Conditions as control flow: comparisons and logical operators jump, and make a Bool only if one is needed.
#include "compiler/lower/branches.h"

#include "compiler/ir/value_kinds.h"
#include "compiler/lower/counted_test.h"
#include "compiler/lower/expressions.h"
#include "compiler/lower/receivers.h"
#include "compiler/syntax/decisions.h"
#include "runtime/boxing.h"

namespace cvm::lowering {
namespace {

void compare(Context& cx, const BinaryExpr& expr, bool when, Label target) {
  Register right = kNone;
  const Expr* later = expr.right;
  const auto readRight = [&] { right = read(cx, *later); };
  Place left;
  if (isContainerType(expr.left->type) && !expr.left->type->is(TypeKind::Optional)) {
    left = objectBefore(cx, *expr.left, Intent::Read, {&later, 1}, readRight);
  } else {
    left.value = read(cx, *expr.left);
    readRight();
  }
  cx.code.at(expr.range);
  if (expr.op == BinaryOperator::Equal || expr.op == BinaryOperator::NotEqual) {
    return branchOnEqual(cx, left.value, right, expr.operandType, when == (expr.op == BinaryOperator::Equal),
                         target);
  }
  Register low = cx.code.convert(left.value, expr.operandType);
  Register high = cx.code.convert(right, expr.operandType);
  const bool isStrict = expr.op == BinaryOperator::Less || expr.op == BinaryOperator::Greater;
  const bool isAscending = expr.op == BinaryOperator::Less || expr.op == BinaryOperator::LessEqual;
  // The opposite of `a < b` is `b <= a`.
  if (isAscending != when) std::swap(low, high);
  cx.code.emit(isStrict == when ? Opcode::JumpIfLess : Opcode::JumpIfAtMost, low, high, target);
}

}  // namespace

void branch(Context& cx, const Expr& condition, bool when, Label target) {
  if (const auto* negation = condition.tryAs<UnaryExpr>();
      negation != nullptr && negation->op == UnaryOperator::Not) {
    return branch(cx, *negation->operand, !when, target);
  }
  const auto* operation = condition.tryAs<BinaryExpr>();
  if (operation == nullptr || operation->op > BinaryOperator::GreaterEqual) {
    return cx.code.emit(when ? Opcode::JumpIf : Opcode::JumpIfNot, readAs(cx, condition, kBool), target);
  }
  if (operation->op > BinaryOperator::And) return compare(cx, *operation, when, target);

  const bool decides = operation->op == BinaryOperator::Or;  // The value of the left side that settles it.
  const auto testLeft = [&](Label onDecided) {
    countedTest(cx, decisionKey(*operation), onDecided,
                [&](Label decided) { branch(cx, *operation->left, decides, decided); });
  };
  if (when == decides) {
    testLeft(target);
    return branch(cx, *operation->right, when, target);
  }
  const Label settled = cx.code.newLabel();
  testLeft(settled);
  branch(cx, *operation->right, when, target);
  cx.code.bind(settled);
}

void branchOnEqual(Context& cx, Register left, Register right, const Type* type, bool when, Label target) {
  const Type* nilType = cx.types.optional(primitive(TypeKind::Never));
  if (cx.code.typeOf(left) == nilType) std::swap(left, right);
  // To `==`, a nil that is present is nil too, so a test of the word is not enough for a top type.
  const bool isOneWord =
      cx.code.typeOf(left)->is(TypeKind::Optional) && !isTopType(withoutOptionals(cx.code.typeOf(left)));
  if (cx.code.typeOf(right) == nilType && isOneWord) {
    if (mayBeMortalReference(cx.code.typeOf(left))) cx.code.transfer({left});
    return cx.code.emit(when ? Opcode::JumpIfNil : Opcode::JumpIfNotNil, left, target);
  }
  left = cx.code.convert(left, type);
  if (cx.code.typeOf(right) != nilType || !isTopType(type)) right = cx.code.convert(right, type);
  cx.code.emit(when ? Opcode::JumpIfEqual : Opcode::JumpIfNotEqual, left, right, target);
}

void branchToOtherwise(Context& cx, const ConditionalExpr& conditional, Label otherwise) {
  countedTest(cx, decisionKey(conditional), otherwise,
              [&](Label fails) { branch(cx, *conditional.test, false, fails); });
}

Register truthOf(Context& cx, const Expr& condition) {
  const Label end = cx.code.newLabel();
  const Register result = cx.code.constant(kBool, 1);
  branch(cx, condition, true, end);
  cx.code.emit(Opcode::Constant, result, cx.pools.constant(kBool, 0));
  cx.code.bind(end);
  return result;
}

}  // namespace cvm::lowering
