// Makes sure that an initializer, or a transaction's `prepare`, gives every field a value before it is used.
//
// A field's slot is its index. As on Flow, a field has its value from the target of the assignment on, and
// functions written inside the initializer are not followed. What that lets through must abort at run time:
//
//   init() { self.total = self.total + 1 }
//
// So that other fields need no test when they are read, this also finds those that are ever *exposed*: still
// without a value at a point where code that is not followed may get at `self`.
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
  FieldInitialization(CompositeInfo* initialized, Diagnostics& diagnostics);

  PathFacts& facts() { return facts_; }
  std::span<const Member* const> fields() const { return fields_; }

  /// `name` stands alone, and not in front of a member.
  void use(const IdentifierExpr& name);
  void read(const MemberExpr& access);
  /// Gives the slot, if the target is a field that this sets.
  std::optional<Slot> write(const MemberExpr& target, const Reachability& reachability);
  /// The value of the assignment that `write` began has been computed.
  void endWrite() { awaitingValue_.reset(); }
  void checkAllSet(const FunctionNode& initializer);

  /// Marks the fields that have no value here in `CompositeInfo::mayBeReadUnset`.
  void expose();
  /// Other code may run here, and any code can get at a contract by its name.
  void exposeContract() {
    if (!fields_.empty() && initialized_->kind() == CompositeKind::Contract) expose();
  }

 private:
  /// The slot of `self.field`. Checks `self` as a whole if the member is a method.
  std::optional<Slot> fieldOf(const MemberExpr& access);
  void mark(Slot slot);

  CompositeInfo* initialized_;
  std::span<const Member* const> fields_;
  std::optional<Slot> awaitingValue_;  // Counts as set, but its first value is still being computed.
  size_t marks_ = 0;
  Diagnostics& diagnostics_;
  PathFacts facts_{PathFacts::Doubts::Forget};
};

}  // namespace cvm::flow
