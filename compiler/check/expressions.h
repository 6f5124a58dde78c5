// Gives expressions their types.
//
// An expected type flows down, to settle literals and references; the found type flows up. What flows up
// is usually `Expr::type`, but a literal that is expected to be an `Integer` counts as one, while its node
// holds the concrete type of its value.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// `hint` may be null, and the expression need not fit it.
const Type* inferExpression(Unit& unit, Expr& expr, const Type* hint = nullptr, Use use = Use::Value);

/// `expected` may be null. After a mismatch the expression counts as having the expected type.
const Type* checkExpression(Unit& unit, Expr& expr, const Type* expected, Use use = Use::Value);

/// As `checkExpression`, for a value that goes to other code: an argument, or what is assigned to anything
/// but a field of `self`. That code must not decide what a reference is entitled to, so an expected type
/// with references in it gives no hint.
const Type* checkHandedOver(Unit& unit, Expr& expr, const Type* expected);

/// The second half of `checkExpression`, for an expression that was found to have type `actual`.
const Type* requireType(Unit& unit, const Expr& expr, const Type* actual, const Type* expected);

/// Reports a resource that is passed on without `<-`.
void requireMoveOperator(Unit& unit, const Expr& expr, const Type* type);

/// The common supertype, or `Invalid` after asking for an annotation on `what`.
const Type* inferCommonType(Unit& unit, std::span<const Type* const> types, SourceRange range,
                            std::string_view what);

/// The symbol of the function or type that a checked expression names, or null if it is no name.
const Symbol* namedBy(const Expr& expr);

}  // namespace cvm::checking
