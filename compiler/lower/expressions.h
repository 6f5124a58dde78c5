// Expressions of any kind.
#pragma once

#include "compiler/lower/context.h"

namespace cvm::lowering {

Place evaluate(Context& cx, const Expr& expr, Intent intent);
Register transferred(Context& cx, const Expr& expr, const Type* type);

/// The value of `first`, or of `second` if `first` jumps to the label that it is given.
Place choose(Context& cx, const Type* type, Intent intent, Callback<Place(Label)> first,
             Callback<Place()> second);
Register read(Context& cx, const Expr& expr);
Register readAs(Context& cx, const Expr& expr, const Type* type);

}  // namespace cvm::lowering
