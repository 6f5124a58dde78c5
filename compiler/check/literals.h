// Literals take their type from what is expected of them, which may be null.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// These two also set `Expr::type`, to a concrete type.
const Type* checkInteger(Unit& unit, IntegerExpr& literal, const Type* expected);
const Type* checkFixedPoint(Unit& unit, FixedPointExpr& literal, const Type* expected);

/// Reports a number literal that is converted to a type which cannot hold it, as in `UInt8(256)`.
void checkConvertedLiteral(Unit& unit, const Expr& argument, const Type* target);

const Type* checkString(Unit& unit, const StringExpr& literal, const Type* expected);
const Type* checkTemplate(Unit& unit, TemplateExpr& literal);
const Type* checkPath(Unit& unit, const PathExpr& literal);
const Type* checkArray(Unit& unit, ArrayExpr& literal, const Type* expected);
const Type* checkDictionary(Unit& unit, DictionaryExpr& literal, const Type* expected);

}  // namespace cvm::checking
