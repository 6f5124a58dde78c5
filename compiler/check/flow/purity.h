// Keeps `view` functions and conditions free of effects that could be seen outside them.
#pragma once

#include <string_view>

#include "compiler/check/symbols.h"

namespace cvm {
class Diagnostics;
}

namespace cvm::flow {

/// The rules for one function. A function written inside it has rules of its own.
class Purity {
 public:
  /// `function` is null at the top level.
  Purity(const FunctionNode* function, Diagnostics& diagnostics)
      : function_(function), diagnostics_(diagnostics) {}

  void setInCondition(bool isInCondition) { isInCondition_ = isInCondition; }

  void call(const CallExpr& call) const;
  /// An assignment, swap or removal of an attachment.
  void write(const Stmt& statement, const Expr& target) const;
  void destroy(const DestroyExpr& destruction) const;

 private:
  bool isEnforced() const { return isInCondition_ || (function_ != nullptr && function_->isView); }
  std::string_view subject() const { return isInCondition_ ? "a condition" : "a `view` function"; }
  /// Why a write to `target` could be seen outside the function; empty if it could not.
  std::string_view visibleEffect(const Expr& target) const;

  const FunctionNode* function_;
  Diagnostics& diagnostics_;
  bool isInCondition_ = false;
};

}  // namespace cvm::flow
