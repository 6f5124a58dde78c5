// Visits every statement, expression and function of a tree, for tools that need no order among them.
#pragma once

#include "compiler/syntax/ast.h"

namespace cvm {

class TreeVisitor {
 public:
  virtual ~TreeVisitor() = default;

  /// Declarations too, and the binding of an `if let` or a `guard let`.
  virtual void statement(const Stmt& /*node*/) {}
  virtual void expression(const Expr& /*node*/) {}
  virtual void function(const FunctionNode& /*node*/) {}
};

/// A node comes before those inside it. Neither recurses, so a tree of any depth will do.
void walkTree(const ProgramNode& program, TreeVisitor& visitor);
void walkTree(const Expr& expression, TreeVisitor& visitor);

}  // namespace cvm
