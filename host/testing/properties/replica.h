// Copies values as Cadence never does: resources and all, with the variables that closures share, and with
// each reference leading to the copy of its target. Nothing that is done to the copies shows in the
// originals.
#pragma once

#include <unordered_map>
#include <vector>

#include "runtime/reference.h"

namespace cvm {

class Replica {
 public:
  explicit Replica(Runtime& runtime) : runtime_(runtime) {}

  /// Takes a counted word. What two such words share, their copies share too.
  Value copy(Word original);

 private:
  /// A copy whose parts may still be those of the original, until `copy` has been through `unfinished_`.
  Value counterpart(Word original);
  Value counterpartOfReference(Reference& original);
  Value shallowCopy(Object& original);

  Runtime& runtime_;
  std::unordered_map<const Object*, Value> copies_;
  std::vector<Object*> unfinished_;
};

}  // namespace cvm
