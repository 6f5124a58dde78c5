// Questions about a contract that its syntax alone answers. Deployed code may no longer pass the checker,
// because an import has changed, and it must still be possible to update or remove it.
#pragma once

#include <vector>

#include "compiler/diagnostics/diagnostic.h"
#include "compiler/syntax/arena.h"
#include "compiler/syntax/ast.h"

namespace cvm {

/// A text and its tree, which is empty if there are problems.
class ParsedSource {
 public:
  ParsedSource(std::string path, std::string bytes);

  const Source& source() const { return source_; }
  const ProgramNode& syntax() const { return syntax_; }
  const std::vector<Diagnostic>& problems() const { return problems_; }

 private:
  std::vector<Diagnostic> problems_;
  Source source_;
  Arena arena_;
  ProgramNode syntax_;
};

/// Null unless the program declares exactly one contract or contract interface.
const CompositeDecl* soleContractOf(const ProgramNode& program);

bool declaresEnum(const ProgramNode& program);

}  // namespace cvm
