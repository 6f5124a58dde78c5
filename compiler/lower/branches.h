// Conditions as control flow.
#pragma once

#include "compiler/lower/context.h"

namespace cvm::lowering {

/// Jumps to `target` if the Bool `condition` is `when`, and otherwise goes on.
void branch(Context& cx, const Expr& condition, bool when, Label target);
void branchOnEqual(Context& cx, Register left, Register right, const Type* type, bool when, Label target);
/// The test of `test ? then : otherwise`.
void branchToOtherwise(Context& cx, const ConditionalExpr& conditional, Label otherwise);
Register truthOf(Context& cx, const Expr& condition);

}  // namespace cvm::lowering
