// The rules of unary and binary operators, and of casts.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

const Type* checkUnary(Unit& unit, UnaryExpr& expr, const Type* expected);

/// The type that the operands should take if they can, when the result is expected to be `expected`.
const Type* operandHint(BinaryOperator op, const Type* expected);
/// Finishes an expression whose left operand, given `hint`, was found to have type `left`.
const Type* checkBinary(Unit& unit, BinaryExpr& expr, const Type* left, const Type* hint);

/// Finishes a cast whose target is resolved and whose operand has type `operand`.
const Type* checkCast(Unit& unit, CastExpr& expr, const Type* operand, Use use);

}  // namespace cvm::checking
