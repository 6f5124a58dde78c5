// Statements of any kind.
#pragma once

#include "compiler/lower/context.h"

namespace cvm::lowering {

void lowerStatements(Context& cx, std::span<Stmt* const> list);

/// The checker lists the same places in `CheckOptions::statements`.
void beginStatement(Context& cx, SourceRange range);
void lowerStatement(Context& cx, const Stmt& stmt);
Register initialValue(Context& cx, const VariableDecl& declaration, const Type* type);

}  // namespace cvm::lowering
