// Makes sure that an initializer, or a transaction's `prepare`, gives every field a value before it is used.
//
// A field's slot is its index. As on Flow, a field has its value from the target of the assignment on, and
// functions written inside the initializer are not followed; what that lets through aborts at run time.
#pragma once

#include <optional>
#include <span>

#include "compiler/check/flow/path_facts.h"
#include "compiler/check/flow/reachability.h"
#include "compiler/check/symbols.h"

namespace cvm::flow {

class FieldInitialization {
 public:
  /// `initialized` is null for every other kind of function, and then nothing is checked.
  FieldInitialization(const CompositeInfo* initialized, Diagnostics& diagnostics);

  PathFacts& facts() { return facts_; }

  /// `name` stands alone, and not in front of a member.
  void use(const IdentifierExpr& name);
  void read(const MemberExpr& access);
  void write(const MemberExpr& target, const Reachability& reachability);
  void checkAllSet(const FunctionNode& initializer);

 private:
  /// The slot of `self.field`. Checks `self` as a whole if the member is a method.
  std::optional<Slot> fieldOf(const MemberExpr& access);

  std::span<const Member* const> fields_;
  Diagnostics& diagnostics_;
  PathFacts facts_{PathFacts::Doubts::Forget};
};

}  // namespace cvm::flow
