// The budget is granted in slices, so that a run looks for an interrupt only when one is used up.
#include "runtime/meter.h"

#include <algorithm>

#include "runtime/abort.h"

namespace cvm {

void Meter::reset(uint64_t limit) {
  fuel_ = 0;
  granted_ = 0;
  limit_ = limit;
}

void Meter::refuel() {
  const uint64_t spent = used();
  if (spent > limit_) raise(AbortCode::ComputationLimit, "the limit is " + std::to_string(limit_));
  if (interrupt_ != nullptr && interrupt_->load(std::memory_order_relaxed)) raise(AbortCode::Interrupted);
  const uint64_t slice = std::min(kSlice, limit_ - spent);
  granted_ = spent + slice;
  fuel_ = static_cast<int64_t>(slice);
}

}  // namespace cvm
