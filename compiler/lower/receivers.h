// A receiver among the other operands of its operation.
#pragma once

#include "compiler/lower/context.h"

namespace cvm::lowering {

/// As `object`, for an operation that also has the operands `later`, which `evaluateLater` evaluates.
Place objectBefore(Context& cx, const Expr& expr, Intent intent, Expressions later,
                   Callback<void()> evaluateLater, std::optional<Label> onNil = std::nullopt);

}  // namespace cvm::lowering
