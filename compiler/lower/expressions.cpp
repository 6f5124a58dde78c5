// Expressions: the dispatch on their kind, operators and casts.
//
// An expression either *names* a value that exists, as `a.b[0]` does, or *makes* one, as `f()` and `a + b`
// do. The first gives an alias, and only `transferred` copies it. The second is fresh, and needs no copy.
#include "compiler/lower/expressions.h"

#include "compiler/ir/value_kinds.h"
#include "compiler/lower/branches.h"
#include "compiler/lower/calls.h"
#include "compiler/lower/literals.h"
#include "compiler/lower/optionals.h"
#include "compiler/lower/places.h"
#include "compiler/lower/variables.h"
#include "runtime/boxing.h"

namespace cvm::lowering {
namespace {

std::optional<Opcode> arithmeticOpcode(BinaryOperator op) {
  switch (op) {
    case BinaryOperator::BitOr: return Opcode::BitOr;
    case BinaryOperator::BitXor: return Opcode::BitXor;
    case BinaryOperator::BitAnd: return Opcode::BitAnd;
    case BinaryOperator::ShiftLeft: return Opcode::ShiftLeft;
    case BinaryOperator::ShiftRight: return Opcode::ShiftRight;
    case BinaryOperator::Add: return Opcode::Add;
    case BinaryOperator::Subtract: return Opcode::Subtract;
    case BinaryOperator::Multiply: return Opcode::Multiply;
    case BinaryOperator::Divide: return Opcode::Divide;
    case BinaryOperator::Remainder: return Opcode::Remainder;
    default: return std::nullopt;
  }
}

Register unary(Context& cx, const UnaryExpr& expr) {
  if (expr.op == UnaryOperator::Not) return truthOf(cx, expr);
  if (expr.op == UnaryOperator::Move) return transferred(cx, *expr.operand, expr.type);
  const Register operand = read(cx, *expr.operand);
  cx.code.at(expr.range);
  if (expr.op == UnaryOperator::Dereference) {
    return mapOptional(cx, operand, expr.type, [&](Register reference) {
      const Place referent = throughReference(cx, reference);
      const Register copy = cx.code.transfer(referent);
      holdAnchor(cx, referent);
      return copy;
    });
  }
  if (cx.code.typeOf(operand)->is(TypeKind::Never)) return cx.code.unreachable(expr.type);
  if (!isConcreteNumber(expr.type->kind)) return cx.code.native("$Number", "negation", expr.type, {operand});
  return cx.code.arithmetic(Opcode::Negate, expr.type, cx.code.convert(operand, expr.type));
}

Register binary(Context& cx, const BinaryExpr& expr) {
  const std::optional<Opcode> opcode = arithmeticOpcode(expr.op);
  if (!opcode) return truthOf(cx, expr);
  const Register left = readAs(cx, *expr.left, expr.type);
  const Register right = readAs(cx, *expr.right, expr.type);
  cx.code.at(expr.range);
  if (!isConcreteNumber(expr.type->kind)) return cx.code.unreachable(expr.type);
  return cx.code.arithmetic(*opcode, expr.type, left, right);
}

/// The initialiser sees the base where it is. Only then is the base copied or moved into the result.
Register attach(Context& cx, const AttachExpr& expr) {
  Place base = evaluate(cx, *expr.base, Intent::Anchor);
  if (cx.code.typeOf(base.value)->is(TypeKind::Never)) return cx.code.unreachable(expr.type);
  const Register anchor = anchorOf(cx, base);
  Registers values = argumentsOf(cx, *expr.call, nullptr);

  const Expr& callee = *expr.call->callee;
  const Symbol* name =
      callee.is<MemberExpr>() ? callee.as<MemberExpr>().member->nested : callee.as<IdentifierExpr>().symbol;
  cx.code.at(expr.range);
  Place attachment{.value = cx.code.produce(Opcode::New, name->composite->type), .parent = anchor};
  anchorOf(cx, attachment);
  initialize(cx, *name->composite, attachment.value, std::move(values));
  const Register result = cx.code.produce(Opcode::Attach, cx.code.typeOf(base.value),
                                          throughReference(cx, anchor).value, attachment.value);
  holdAnchor(cx, attachment);
  return result;
}

/// An expression that makes a value, as opposed to naming one.
Place compute(Context& cx, const Expr& expr) {
  Register value = kNone;
  switch (expr.kind) {
    case ExprKind::Call: return callOf(cx, expr.as<CallExpr>(), {});
    case ExprKind::Create: return callOf(cx, *expr.as<CreateExpr>().call, {});
    case ExprKind::Attach: value = attach(cx, expr.as<AttachExpr>()); break;
    case ExprKind::Unary: value = unary(cx, expr.as<UnaryExpr>()); break;
    case ExprKind::Binary: value = binary(cx, expr.as<BinaryExpr>()); break;
    case ExprKind::Function: value = closureOf(cx, *expr.as<FunctionExpr>().function, nullptr); break;
    case ExprKind::Reference: {
      const Place operand = evaluate(cx, *expr.as<ReferenceExpr>().operand, Intent::Anchor);
      cx.code.at(expr.range);
      value = borrow(cx, operand, expr.type);
      break;
    }
    case ExprKind::Destroy: {
      const Register operand = read(cx, *expr.as<DestroyExpr>().operand);
      cx.code.at(expr.range);
      cx.scope.noteMove(*expr.as<DestroyExpr>().operand);
      cx.code.emit(Opcode::Destroy, operand);
      value = cx.code.voidValue();
      break;
    }
    default: value = literalOf(cx, expr);
  }
  return {.value = value, .isFresh = true};
}

Place castOf(Context& cx, const CastExpr& expr, Intent intent) {
  Place operand = expr.castKind == CastKind::Static ? evaluateFor(cx, *expr.operand, expr.target, intent)
                                                    : evaluate(cx, *expr.operand, intent);
  cx.code.at(expr.range);
  operand.anchor = kNone;
  if (cx.code.typeOf(operand.value)->is(TypeKind::Never)) return {cx.code.unreachable(expr.type)};
  switch (expr.castKind) {
    case CastKind::Static: operand.value = cx.code.convert(operand.value, expr.target); break;
    case CastKind::Force:
      operand.value = cx.code.produce(Opcode::ForceCast, expr.target, operand.value);
      break;
    case CastKind::Failable:
      operand.value = cx.code.produce(Opcode::TryCast, cx.types.optional(expr.target), operand.value);
      break;
  }
  return operand;
}

}  // namespace

Place evaluate(Context& cx, const Expr& expr, Intent intent) {
  if (chainOf(expr) != nullptr) return lowerChain(cx, expr, intent);
  switch (expr.kind) {
    case ExprKind::Identifier: return variableOf(cx, expr.as<IdentifierExpr>(), intent);
    case ExprKind::Member: return memberOf(cx, expr.as<MemberExpr>(), intent, {});
    case ExprKind::Index: return indexed(cx, expr.as<IndexExpr>(), intent);
    case ExprKind::Cast: return castOf(cx, expr.as<CastExpr>(), intent);
    case ExprKind::Force: return forced(cx, expr.as<ForceExpr>(), intent);
    case ExprKind::Conditional: {
      const auto& conditional = expr.as<ConditionalExpr>();
      const auto then = [&](Label otherwise) {
        branchToOtherwise(cx, conditional, otherwise);
        return evaluateFor(cx, *conditional.then, expr.type, intent);
      };
      return choose(cx, expr.type, intent, then,
                    [&] { return evaluateFor(cx, *conditional.otherwise, expr.type, intent); });
    }
    case ExprKind::Binary:
      if (expr.as<BinaryExpr>().op == BinaryOperator::NilCoalesce)
        return coalesce(cx, expr.as<BinaryExpr>(), intent);
      break;
    default: break;
  }
  Place result = compute(cx, expr);
  if (intent != Intent::Read && mayBeStructContainer(expr.type)) {
    // A new value may still share its contents with an old one.
    result.value = cx.code.produce(Opcode::Move, cx.code.typeOf(result.value), result.value);
    cx.code.emit(Opcode::Unique, result.value);
  }
  result.isFresh = result.isFresh && intent == Intent::Read;
  return result;
}

Register transferred(Context& cx, const Expr& expr, const Type* type) {
  const Place value = evaluateFor(cx, expr, type, Intent::Read);
  cx.code.at(expr.range);
  cx.scope.noteMove(expr);
  return cx.code.convert(cx.code.transfer(value), type);
}

Place choose(Context& cx, const Type* type, Intent intent, Callback<Place(Label)> first,
             Callback<Place()> second) {
  Place result{.value = cx.code.temporary(type), .isFresh = true};
  const Type* anyReference = cx.types.reference(primitive(TypeKind::Any));
  if (intent == Intent::Anchor) result.parent = cx.code.temporary(anyReference);
  const auto merge = [&](const Place& arm) {
    cx.code.convertInto(result.value, arm.value);
    result.isFresh = result.isFresh && (arm.isFresh || !needsTransfer(cx.code.typeOf(arm.value)));
    result.isSelf = result.isSelf || arm.isSelf;
    if (intent != Intent::Anchor) return;
    // A value that no container holds gets a parent that nothing else can reach.
    cx.code.convertInto(result.parent,
                        arm.parent != kNone ? arm.parent : borrow(cx, {cx.code.voidValue()}, anyReference));
  };
  const Label otherwise = cx.code.newLabel();
  const Label end = cx.code.newLabel();
  merge(first(otherwise));
  cx.code.emit(Opcode::Jump, end);
  cx.code.bind(otherwise);
  merge(second());
  cx.code.bind(end);
  return result;
}

Register read(Context& cx, const Expr& expr) { return evaluate(cx, expr, Intent::Read).value; }

Register readAs(Context& cx, const Expr& expr, const Type* type) {
  return cx.code.convert(read(cx, expr), type);
}

}  // namespace cvm::lowering
