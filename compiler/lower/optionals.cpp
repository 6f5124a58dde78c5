// Optionals: chaining, `!`, `??`, and the nil that is present.
//
// On Flow, some operations always add a level, even around nil, and a later conversion may take it away
// again:
//
//   let traits: {String: AnyStruct} = {"hat": nil}
//   if let hat = traits["hat"] { ... }         // Present, and `hat` is nil.
//   (nil as? Int?)! ?? 7                       // 7, since the cast succeeded.
//
// In an optional of a top type that nil lasts, and has a word of its own; `Wrap` makes it. In any other it
// lasts only until the value is converted, so there it is *unconverted*, and exists only as a path through
// the code: whatever can tell the difference asks for the payload directly, with a label to go to if there is
// none.
#include "compiler/lower/optionals.h"

#include "compiler/ir/value_kinds.h"
#include "compiler/lower/branches.h"
#include "compiler/lower/calls.h"
#include "compiler/lower/counted_test.h"
#include "compiler/lower/expressions.h"
#include "compiler/lower/places.h"
#include "compiler/syntax/decisions.h"
#include "runtime/boxing.h"

namespace cvm::lowering {
namespace {

/// The payload of such an expression, which may itself be nil. Jumps to `onNil` if there is none.
Place unconvertedPayload(Context& cx, const Expr& expr, Label onNil) {
  const Type* payload = expr.type->element;
  if (const auto* conditional = expr.tryAs<ConditionalExpr>()) {
    const auto arm = [&](const Expr& each) {
      if (each.type == expr.type && mayBeUnconvertedNil(each)) return unconvertedPayload(cx, each, onNil);
      return unwrapOr(cx, {cx.code.convert(read(cx, each), expr.type)}, onNil);
    };
    const auto then = [&](Label otherwise) {
      branchToOtherwise(cx, *conditional, otherwise);
      return arm(*conditional->then);
    };
    return choose(cx, payload, Intent::Read, then, [&] { return arm(*conditional->otherwise); });
  }
  if (expr.is<CallExpr>()) return callOf(cx, expr.as<CallExpr>(), onNil);

  // A nil is an instance of every optional type.
  Place operand = evaluate(cx, *expr.as<CastExpr>().operand, Intent::Read);
  cx.code.at(expr.range);
  const auto notNil = [&](Label isNil) {
    const Type* type = cx.code.typeOf(operand.value);
    if (type->is(TypeKind::Optional) || isTopType(type))
      branchOnEqual(cx, operand.value, cx.code.nil(cx.types.optional(primitive(TypeKind::Never))), type, true,
                    isNil);
    return unwrapOr(
        cx, {.value = cx.code.produce(Opcode::TryCast, expr.type, operand.value), .isSelf = operand.isSelf},
        onNil);
  };
  return choose(cx, payload, Intent::Read, notNil, [&] { return Place{cx.code.nil(payload)}; });
}

/// What the member or call of a chain gives where its receiver is not nil.
Place chained(Context& cx, const Expr& expr, Intent intent, Label onNil) {
  if (!expr.is<CallExpr>()) return memberOf(cx, expr.as<MemberExpr>(), intent, onNil);
  Place result = callOf(cx, expr.as<CallExpr>(), onNil);
  result.value = asPresent(cx, result.value);
  return result;
}

}  // namespace

const MemberExpr* chainOf(const Expr& expr) {
  const auto* member =
      expr.is<CallExpr>() ? expr.as<CallExpr>().callee->tryAs<MemberExpr>() : expr.tryAs<MemberExpr>();
  return member != nullptr && member->isOptionalChaining ? member : nullptr;
}

bool mayBeUnconvertedNil(const Expr& expr) {
  if (optionalDepth(expr.type) < 2) return false;
  if (const auto* cast = expr.tryAs<CastExpr>())
    return cast->castKind == CastKind::Failable && !isResource(expr.type);
  if (const auto* conditional = expr.tryAs<ConditionalExpr>()) {
    const auto decides = [&](const Expr* arm) { return arm->type == expr.type && mayBeUnconvertedNil(*arm); };
    return decides(conditional->then) || decides(conditional->otherwise);
  }
  return expr.is<CallExpr>() && chainOf(expr) != nullptr;
}

Place unconvertedAsAny(Context& cx, const Expr& expr, const Type* top) {
  const auto present = [&](Label onNil) {
    Place payload = unconvertedPayload(cx, expr, onNil);
    payload.value = asPresent(cx, cx.code.convert(payload.value, top));
    return payload;
  };
  const Type* type = cx.types.optional(top);
  return choose(cx, type, Intent::Read, present, [&] { return Place{cx.code.nil(type)}; });
}

Place evaluateFor(Context& cx, const Expr& expr, const Type* type, Intent intent) {
  const Type* payload = withoutOptionals(type);
  const bool keepsNil = intent == Intent::Read && isTopType(payload) && mayBeUnconvertedNil(expr);
  return keepsNil ? unconvertedAsAny(cx, expr, payload) : evaluate(cx, expr, intent);
}

Register asPresent(Context& cx, Register value) {
  const Type* type = cx.code.typeOf(value);
  return isTopType(type) ? cx.code.produce(Opcode::Wrap, cx.types.optional(type), value) : value;
}

Place lowerChain(Context& cx, const Expr& expr, Intent intent) {
  const auto present = [&](Label onNil) { return chained(cx, expr, intent, onNil); };
  const Place result = choose(cx, expr.type, intent, present,
                              [&] { return Place{.value = cx.code.nil(expr.type), .isFresh = true}; });
  if (expr.is<CallExpr>() && intent != Intent::Read && mayBeStructContainer(expr.type))
    cx.code.emit(Opcode::Unique, result.value);
  return result;
}

Place coalesce(Context& cx, const BinaryExpr& expr, Intent intent) {
  const auto present = [&](Label onNil) {
    Place payload;
    countedTest(cx, decisionKey(expr), onNil,
                [&](Label isNil) { payload = payloadAsItIs(cx, *expr.left, intent, isNil); });
    return payload;
  };
  return choose(cx, expr.type, intent, present,
                [&] { return evaluateFor(cx, *expr.right, expr.type, intent); });
}

Place forced(Context& cx, const ForceExpr& expr, Intent intent) {
  if (intent == Intent::Read && mayBeUnconvertedNil(*expr.operand)) {
    const auto present = [&](Label onNil) { return unconvertedPayload(cx, *expr.operand, onNil); };
    return choose(cx, expr.type, intent, present, [&] { return Place{forceNil(cx, expr)}; });
  }
  Place operand = evaluate(cx, *expr.operand, intent);
  cx.code.at(expr.range);
  // A value of a top type may be an optional when the program runs.
  if (isTopType(expr.operand->type))
    operand.value = cx.code.convert(operand.value, cx.types.optional(expr.type));
  const Type* type = cx.code.typeOf(operand.value);
  if (type->is(TypeKind::Optional))
    operand.value = cx.code.afterCall(cx.code.produce(Opcode::Unwrap, type->element, operand.value));
  return operand;
}

Register forceNil(Context& cx, const ForceExpr& expr) {
  constexpr const Type* kNever = primitive(TypeKind::Never);
  cx.code.at(expr.range);
  return cx.code.afterCall(cx.code.produce(Opcode::Unwrap, kNever, cx.code.nil(cx.types.optional(kNever))));
}

Place payloadAsItIs(Context& cx, const Expr& expr, Intent intent, Label onNil) {
  return intent == Intent::Read && mayBeUnconvertedNil(expr) ? unconvertedPayload(cx, expr, onNil)
                                                             : unwrapped(cx, expr, intent, onNil);
}

Place unwrapped(Context& cx, const Expr& expr, Intent intent, Label onNil) {
  if (chainOf(expr) == nullptr || (expr.is<CallExpr>() && intent != Intent::Read))
    return unwrapOr(cx, evaluate(cx, expr, intent), onNil);
  // The chain jumps straight to `onNil`, and the optional that it would give is never made.
  Place present = chained(cx, expr, intent, onNil);
  const Type* type = cx.code.typeOf(present.value);
  const bool mayBeNil = type->is(TypeKind::Optional) || mayBeStructContainer(type) || isResource(expr.type);
  if (!mayBeNil) return present;
  present.value = cx.code.convert(present.value, expr.type);
  return unwrapOr(cx, present, onNil);
}

Place unwrapOr(Context& cx, Place optional, Label onNil) {
  const Type* type = cx.code.typeOf(optional.value);
  if (!type->is(TypeKind::Optional)) return optional;
  cx.code.emit(Opcode::JumpIfNil, optional.value, onNil);
  optional.value = cx.code.afterCall(cx.code.produce(Opcode::Unwrap, type->element, optional.value));
  return optional;
}

Register mapOptional(Context& cx, Register value, const Type* resultType,
                     Callback<Register(Register)> present) {
  if (!cx.code.typeOf(value)->is(TypeKind::Optional)) return cx.code.convert(present(value), resultType);
  const auto whenPresent = [&](Label onNil) {
    Place payload{value};
    while (cx.code.typeOf(payload.value)->is(TypeKind::Optional)) payload = unwrapOr(cx, payload, onNil);
    return Place{cx.code.typeOf(payload.value)->is(TypeKind::Never) ? payload.value : present(payload.value)};
  };
  return choose(cx, resultType, Intent::Read, whenPresent, [&] { return Place{cx.code.nil(resultType)}; })
      .value;
}

}  // namespace cvm::lowering
