// Optionals.
#pragma once

#include "compiler/lower/context.h"

namespace cvm::lowering {

/// The member expression with optional chaining that `expr` is or calls, or null.
const MemberExpr* chainOf(const Expr& expr);

/// Whether `expr` may give a nil that is present, which its register would not tell from one that is not.
bool mayBeUnconvertedNil(const Expr& expr);

/// Such an expression as an optional of the top type `top`, in which a nil that is present lasts.
Place unconvertedAsAny(Context& cx, const Expr& expr, const Type* top);

/// Evaluates an expression that is about to be converted to `type`.
Place evaluateFor(Context& cx, const Expr& expr, const Type* type, Intent intent);

/// Readies a value to be converted to an optional that must be present. Only a top type needs anything for
/// that.
Register asPresent(Context& cx, Register value);
Place lowerChain(Context& cx, const Expr& expr, Intent intent);
Place coalesce(Context& cx, const BinaryExpr& expr, Intent intent);
Place forced(Context& cx, const ForceExpr& expr, Intent intent);
Register forceNil(Context& cx, const ForceExpr& expr);

/// As `unwrapped`, for a user that does not convert the optional first.
Place payloadAsItIs(Context& cx, const Expr& expr, Intent intent, Label onNil);

/// The payload of an optional; jumps to `onNil` if there is none.
Place unwrapped(Context& cx, const Expr& expr, Intent intent, Label onNil);
Place unwrapOr(Context& cx, Place optional, Label onNil);

/// Applies `present` inside the optional levels of `value`; nil stays nil.
Register mapOptional(Context& cx, Register value, const Type* resultType,
                     Callback<Register(Register)> present);

}  // namespace cvm::lowering
