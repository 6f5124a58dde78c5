// Literals.
#pragma once

#include "compiler/lower/context.h"

namespace cvm::lowering {

Register literalOf(Context& cx, const Expr& expr);

}  // namespace cvm::lowering
