// Names, closures and function values.
#pragma once

#include "compiler/lower/context.h"

namespace cvm::lowering {

void declare(Context& cx, const Symbol& symbol, Register value);
Place variableOf(Context& cx, const IdentifierExpr& name, Intent intent);
void assignVariable(Context& cx, const Symbol& symbol, Register value);
Register closureOf(Context& cx, const FunctionNode& function, const Symbol* name);
Register functionValue(Context& cx, const Symbol& symbol, const Type* type);
Register boundMethod(Context& cx, const MemberExpr& member, const Place& receiver);

}  // namespace cvm::lowering
