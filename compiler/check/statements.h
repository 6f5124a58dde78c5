// Types and scopes of statements. Where control can go, and what it takes along, is for flow/ to decide.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// Adds to `CheckOptions::statements`.
void listStatement(Unit& unit, SourceRange range);

/// Declarations go into the current scope.
void checkStatement(Unit& unit, Stmt& statement);
void checkStatements(Unit& unit, std::span<Stmt*> statements);

}  // namespace cvm::checking
