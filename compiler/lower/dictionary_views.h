// Uses of `keys` and `values` that need no array.
#pragma once

#include "compiler/lower/context.h"

namespace cvm::lowering {

/// The same, if its elements come out as `element`s with nothing but a copy.
const MemberExpr* dictionaryViewOf(Context& cx, const Expr& expr, const Type* element);

/// Calls `body` with a cursor that is at each entry in turn, and a label that leaves the loop.
void entryLoop(Context& cx, Register dictionary, Callback<void(Register, Label)> body);
void viewLoop(Context& cx, const ForStmt& stmt, const MemberExpr& view);
std::optional<Register> viewLength(Context& cx, const MemberExpr& expr);
std::optional<Register> viewContains(Context& cx, const CallExpr& call, const MemberExpr& method);
std::optional<Register> viewFirst(Context& cx, const IndexExpr& expr);

}  // namespace cvm::lowering
