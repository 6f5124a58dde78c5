// Expressions: the dispatch on their kind, operators, casts and optionals.
#include "compiler/ir/value_kinds.h"
#include "compiler/lower/function_lowering.h"
#include "runtime/boxing.h"

namespace cvm {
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

/// The member expression with optional chaining that `expr` is or calls, or null.
const MemberExpr* chainOf(const Expr& expr) {
  const auto* member =
      expr.is<CallExpr>() ? expr.as<CallExpr>().callee->tryAs<MemberExpr>() : expr.tryAs<MemberExpr>();
  return member != nullptr && member->isOptionalChaining ? member : nullptr;
}

/// Whether `expr` is `a?.f()` for an `f` that gives an optional. Until this is converted, a nil that `f` gave
/// is not the nil of the chain, and `!` and `??` can tell them apart.
bool chainsOptionalCall(const Expr& expr) {
  return expr.is<CallExpr>() && chainOf(expr) != nullptr && optionalDepth(expr.type) > 1;
}

}  // namespace

FunctionLowering::Place FunctionLowering::evaluate(const Expr& expr, Intent intent) {
  if (chainOf(expr) != nullptr) {
    const auto present = [&](Label onNil) {
      return expr.is<CallExpr>() ? call(expr.as<CallExpr>(), onNil)
                                 : member(expr.as<MemberExpr>(), intent, onNil);
    };
    Place result =
        choose(expr.type, intent, present, [&] { return Place{.value = nil(expr.type), .isFresh = true}; });
    if (expr.is<CallExpr>() && intent != Intent::Read && mayBeStructContainer(expr.type))
      emit(Opcode::Unique, result.value);
    return result;
  }
  switch (expr.kind) {
    case ExprKind::Identifier: return variable(expr.as<IdentifierExpr>(), intent);
    case ExprKind::Member: return member(expr.as<MemberExpr>(), intent, {});
    case ExprKind::Index: return index(expr.as<IndexExpr>(), intent);
    case ExprKind::Cast: return cast(expr.as<CastExpr>(), intent);
    case ExprKind::Force: return force(expr.as<ForceExpr>(), intent);
    case ExprKind::Conditional: {
      const auto& conditional = expr.as<ConditionalExpr>();
      const auto then = [&](Label otherwise) {
        branch(*conditional.test, false, otherwise);
        return evaluate(*conditional.then, intent);
      };
      return choose(expr.type, intent, then, [&] { return evaluate(*conditional.otherwise, intent); });
    }
    case ExprKind::Binary:
      if (const auto& coalesce = expr.as<BinaryExpr>(); coalesce.op == BinaryOperator::NilCoalesce) {
        const auto present = [&](Label onNil) {
          const bool isDirect = intent == Intent::Read && chainsOptionalCall(*coalesce.left);
          return isDirect ? call(coalesce.left->as<CallExpr>(), onNil)
                          : unwrapped(*coalesce.left, intent, onNil);
        };
        return choose(expr.type, intent, present, [&] { return evaluate(*coalesce.right, intent); });
      }
      break;
    default: break;
  }
  Place result = compute(expr);
  if (intent != Intent::Read && mayBeStructContainer(expr.type)) {
    // A new value may still share its contents with an old one.
    result.value = produce(Opcode::Move, typeOf(result.value), result.value);
    emit(Opcode::Unique, result.value);
  }
  result.isFresh = result.isFresh && intent == Intent::Read;
  return result;
}

/// An expression that makes a value, as opposed to naming one.
FunctionLowering::Place FunctionLowering::compute(const Expr& expr) {
  Register value = kNone;
  switch (expr.kind) {
    case ExprKind::Call: return call(expr.as<CallExpr>(), {});
    case ExprKind::Create: return call(*expr.as<CreateExpr>().call, {});
    case ExprKind::Attach: value = attach(expr.as<AttachExpr>()); break;
    case ExprKind::Unary: value = unary(expr.as<UnaryExpr>()); break;
    case ExprKind::Binary: value = binary(expr.as<BinaryExpr>()); break;
    case ExprKind::Function: value = closure(*expr.as<FunctionExpr>().function, nullptr); break;
    case ExprKind::Reference: {
      const Place operand = evaluate(*expr.as<ReferenceExpr>().operand, Intent::Anchor);
      at(expr.range);
      value = borrow(operand, expr.type);
      break;
    }
    case ExprKind::Destroy: {
      const Register operand = read(*expr.as<DestroyExpr>().operand);
      at(expr.range);
      emit(Opcode::Destroy, operand);
      value = voidValue();
      break;
    }
    default: value = literal(expr);
  }
  return {.value = value, .isFresh = true};
}

Register FunctionLowering::transferred(const Expr& expr, const Type* type) {
  const Place value = evaluate(expr, Intent::Read);
  at(expr.range);
  return convert(transfer(value), type);
}

Register FunctionLowering::unary(const UnaryExpr& expr) {
  if (expr.op == UnaryOperator::Not) return truthOf(expr);
  if (expr.op == UnaryOperator::Move) return transferred(*expr.operand, expr.type);
  const Register operand = read(*expr.operand);
  at(expr.range);
  if (expr.op == UnaryOperator::Dereference) {
    return mapOptional(operand, expr.type, [&](Register reference) {
      const Place referent = throughReference(reference);
      const Register copy = transfer(referent);
      hold(referent);
      return copy;
    });
  }
  if (!isConcreteNumber(expr.type->kind)) return unreachable(expr.type);
  return arithmetic(Opcode::Negate, expr.type, convert(operand, expr.type));
}

Register FunctionLowering::binary(const BinaryExpr& expr) {
  const std::optional<Opcode> opcode = arithmeticOpcode(expr.op);
  if (!opcode) return truthOf(expr);
  const Register left = readAs(*expr.left, expr.type);
  const Register right = readAs(*expr.right, expr.type);
  at(expr.range);
  if (!isConcreteNumber(expr.type->kind)) return unreachable(expr.type);
  return arithmetic(*opcode, expr.type, left, right);
}

/// The initialiser sees the base where it is. Only then is the base copied or moved into the result.
Register FunctionLowering::attach(const AttachExpr& expr) {
  Place base = evaluate(*expr.base, Intent::Anchor);
  if (typeOf(base.value)->is(TypeKind::Never)) return unreachable(expr.type);
  const Register anchor = anchorOf(base);
  Registers values = arguments(*expr.call, nullptr);

  const Expr& callee = *expr.call->callee;
  const Symbol* name =
      callee.is<MemberExpr>() ? callee.as<MemberExpr>().member->nested : callee.as<IdentifierExpr>().symbol;
  at(expr.range);
  Place attachment{.value = produce(Opcode::New, name->composite->type), .parent = anchor};
  anchorOf(attachment);
  initialize(*name->composite, attachment.value, std::move(values));
  const Register result =
      produce(Opcode::Attach, typeOf(base.value), throughReference(anchor).value, attachment.value);
  hold(attachment);
  return result;
}

FunctionLowering::Place FunctionLowering::force(const ForceExpr& expr, Intent intent) {
  if (intent == Intent::Read && chainsOptionalCall(*expr.operand)) {
    const auto present = [&](Label onNil) { return call(expr.operand->as<CallExpr>(), onNil); };
    return choose(expr.type, intent, present, [&] { return Place{forceNil(expr)}; });
  }
  Place operand = evaluate(*expr.operand, intent);
  at(expr.range);
  // A value of a top type may be an optional when the program runs.
  if (isTopType(expr.operand->type)) operand.value = convert(operand.value, types_.optional(expr.type));
  const Type* type = typeOf(operand.value);
  if (type->is(TypeKind::Optional))
    operand.value = afterCall(produce(Opcode::Unwrap, type->element, operand.value));
  return operand;
}

Register FunctionLowering::forceNil(const ForceExpr& expr) {
  constexpr const Type* kNever = primitive(TypeKind::Never);
  at(expr.range);
  return afterCall(produce(Opcode::Unwrap, kNever, nil(types_.optional(kNever))));
}

FunctionLowering::Place FunctionLowering::cast(const CastExpr& expr, Intent intent) {
  Place operand = evaluate(*expr.operand, intent);
  at(expr.range);
  operand.anchor = kNone;
  if (typeOf(operand.value)->is(TypeKind::Never)) return {unreachable(expr.type)};
  switch (expr.castKind) {
    case CastKind::Static: operand.value = convert(operand.value, expr.target); break;
    case CastKind::Force: operand.value = produce(Opcode::ForceCast, expr.target, operand.value); break;
    case CastKind::Failable:
      operand.value = produce(Opcode::TryCast, types_.optional(expr.target), operand.value);
      break;
  }
  return operand;
}

/// The value of `first`, or of `second` if `first` jumps to the label that it is given.
FunctionLowering::Place FunctionLowering::choose(const Type* type, Intent intent,
                                                 Callback<Place(Label)> first, Callback<Place()> second) {
  Place result{.value = temporary(type), .isFresh = true};
  const Type* anyReference = types_.reference(primitive(TypeKind::Any));
  if (intent == Intent::Anchor) result.parent = temporary(anyReference);
  const auto merge = [&](const Place& arm) {
    convertInto(result.value, arm.value);
    result.isFresh = result.isFresh && (arm.isFresh || !needsTransfer(typeOf(arm.value)));
    result.isSelf = result.isSelf || arm.isSelf;
    if (intent != Intent::Anchor) return;
    // A value that no container holds gets a parent that nothing else can reach.
    convertInto(result.parent, arm.parent != kNone ? arm.parent : borrow({voidValue()}, anyReference));
  };
  const Label otherwise = newLabel();
  const Label end = newLabel();
  merge(first(otherwise));
  emit(Opcode::Jump, end);
  bind(otherwise);
  merge(second());
  bind(end);
  return result;
}

FunctionLowering::Place FunctionLowering::unwrapped(const Expr& expr, Intent intent, Label onNil) {
  if (chainOf(expr) == nullptr || (expr.is<CallExpr>() && intent != Intent::Read))
    return unwrap(evaluate(expr, intent), onNil);
  // The chain jumps straight to `onNil`, and the optional that it would give is never made.
  const Place present =
      expr.is<CallExpr>() ? call(expr.as<CallExpr>(), onNil) : member(expr.as<MemberExpr>(), intent, onNil);
  if (typeOf(present.value) == expr.type) return unwrap(present, onNil);
  if (typeOf(present.value)->is(TypeKind::Optional) || mayBeStructContainer(typeOf(present.value)) ||
      isResource(expr.type)) {
    Place optional = present;
    optional.value = convert(present.value, expr.type);
    return unwrap(optional, onNil);
  }
  return present;
}

FunctionLowering::Place FunctionLowering::unwrap(Place optional, Label onNil) {
  const Type* type = typeOf(optional.value);
  if (!type->is(TypeKind::Optional)) return optional;
  emit(Opcode::JumpIfNil, optional.value, onNil);
  optional.value = afterCall(produce(Opcode::Unwrap, type->element, optional.value));
  return optional;
}

}  // namespace cvm
