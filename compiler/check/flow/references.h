// Finds uses of a reference after the resource that it points into was moved.
//
// A variable of a reference type is tied to the resource variables from which the last value written to it
// was visibly taken. References that travel any other way are checked when the program runs.
#pragma once

#include <unordered_map>
#include <vector>

#include "compiler/check/flow/resources.h"

namespace cvm::flow {

class ReferenceTracker {
 public:
  ReferenceTracker(ResourceTracker& resources, Diagnostics& diagnostics)
      : resources_(resources), diagnostics_(diagnostics) {}

  /// Notes that `value` was written to a variable, which may be of any type.
  void bind(const Symbol* variable, const Expr& value);
  void use(const IdentifierExpr& name);

 private:
  struct Tie {
    std::vector<Slot> resources;
    SourceRange value;
  };

  void collectOrigins(const Expr& value, std::vector<Slot>& origins);
  void collectRoot(const Expr& place, std::vector<Slot>& origins);

  ResourceTracker& resources_;
  Diagnostics& diagnostics_;
  std::unordered_map<const Symbol*, Tie> ties_;
};

}  // namespace cvm::flow
