// The entry points of the parser. Each takes time linear in the text.
//
// Trees live in the arena and view the source's text. After a syntax error the parser goes on, to find
// more, but gives an empty result.
#pragma once

#include "compiler/diagnostics/diagnostics.h"
#include "compiler/syntax/arena.h"
#include "compiler/syntax/ast.h"

namespace cvm {

struct ParseOptions {
  /// The top level may hold statements as well as declarations, as in `cvm eval` and the REPL.
  bool allowsStatements = false;
  /// Declarations may be `native` or `static`, and functions may have type parameters.
  /// A `native` function needs no body.
  bool allowsNative = false;
};

ProgramNode parseProgram(const Source& source, Arena& arena, Diagnostics& diagnostics,
                         ParseOptions options = {});

/// Whether interactive input has no fault but that it stops too soon, so that more lines may complete it.
bool isIncompleteInput(const Source& source);

/// The whole text as one expression, such as a command-line argument. Null after an error.
Expr* parseExpression(const Source& source, Arena& arena, Diagnostics& diagnostics);

/// The whole text as the `FieldDecl` or `FunctionDecl` of a built-in. Keywords may serve as names, and a
/// function may have type parameters and no body. Null after an error.
Decl* parseBuiltinDeclaration(const Source& source, Arena& arena, Diagnostics& diagnostics);

}  // namespace cvm
