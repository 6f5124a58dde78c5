// Lets a debugger read records that the run has not touched, and then makes the working set forget that it
// did.
//
// A test reads each stored value once, when it first uses it, while its transactions go on changing the
// store. If a look left a value loaded, the test would later see it as it was at the look.
#pragma once

#include <vector>

#include "host/ledger/working_set.h"

namespace cvm {

/// Nothing may be written while it lives, and the values that were read must have been released before it
/// ends.
class WorkingSet::Glance {
 public:
  explicit Glance(WorkingSet& records);
  ~Glance();
  Glance(const Glance&) = delete;
  Glance& operator=(const Glance&) = delete;

 private:
  WorkingSet& records_;
  std::vector<const Slot*> earlier_;  // Sorted.
};

}  // namespace cvm
