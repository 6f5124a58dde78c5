// What a piece of code may do to containers that exist outside it.
//
// Anchoring the path to a container is always right while other code runs (runtime/reference.h), but it takes
// steps. A footprint shows when that code cannot tell the difference, so that the anchors can be left out. In
//
//   self.items.append(self.price(of: id) * 2)
//
// the argument reads `self` and writes nothing, so `items` can simply be made unique after it.
#pragma once

#include <unordered_map>
#include <vector>

#include "compiler/check/symbols.h"

namespace cvm {

struct Footprint {
  // To "write" a container is to change it or to take a reference into it; both may replace it by a clone.
  bool writesSelf = false;
  bool anchorsSelf = false;
  bool writesElsewhere = false;  // Through a reference, or in a global, a contract or a captured variable.
  bool readsElsewhere = false;
  bool isObservable = false;  // It may abort, log or emit, so it cannot change places with code that may too.
  bool makesCall = false;
  bool makesClosure = false;
  bool writesAnyLocal = false;
  std::vector<const Symbol*> writtenLocals;

  bool writesOutsideLocals() const { return writesSelf || writesElsewhere; }
  bool writesAnything() const { return writesOutsideLocals() || writesAnyLocal || !writtenLocals.empty(); }
  bool writesLocal(const Symbol* local) const;
};

/// Whether only the function that declares `symbol` can name it, and it is not `self`.
bool isPrivateLocal(const Symbol& symbol);

/// The variable in which a chain of fields and elements starts, or null.
const Symbol* rootVariable(const Expr& expr);

class FootprintAnalysis {
 public:
  FootprintAnalysis(const CheckedProgram& program, bool isClosed, bool optimizes);

  // `self` is the concrete composite whose method the code is compiled into, or null.
  Footprint ofExpressions(std::span<const Expr* const> expressions, const CompositeInfo* self);
  Footprint ofBlock(const BlockNode& block, const CompositeInfo* self);
  const Footprint& ofImplementation(const Implementation& implementation, const CompositeInfo& composite);
  /// Of the method that `member` names, whichever implementation runs. Its receiver is its `self`.
  /// Without the optimiser, a method is taken to do anything, and so is a function. A debugger relies on
  /// that: what it evaluates within a call may take references, and so replace containers by clones.
  const Footprint& ofMethod(const MemberExpr& member, const CompositeInfo* self);

  /// The composite whose method `member` names, if that is known.
  const CompositeInfo* concreteReceiver(const MemberExpr& member, const CompositeInfo* self) const;

 private:
  class Walker;

  const Footprint& ofFunction(const FunctionNode& function);
  const Footprint& ofInterfaceMethod(const Member& method);
  template <class Compute>
  const Footprint& memoized(const void* key, Compute compute);

  const CheckedProgram& program_;
  bool isClosed_;
  bool optimizes_;
  Footprint anything_;
  unsigned depth_ = 0;
  std::unordered_map<const void*, Footprint> summaries_;
  std::unordered_map<const Type*, const CompositeInfo*> composites_;
  std::unordered_map<const Type*, std::vector<const CompositeInfo*>> implementers_;  // By interface.
};

}  // namespace cvm
