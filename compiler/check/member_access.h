// Members and elements of values. Each function finishes an expression whose receiver has type `receiver`.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

const Type* checkMember(Unit& unit, MemberExpr& expr, const Type* receiver, Use use);
const Type* checkIndex(Unit& unit, IndexExpr& expr, const Type* receiver, Use use);

/// Whether a checked expression is `self.name`.
bool isMemberOfSelf(const Expr& expr);

}  // namespace cvm::checking
