// The budget is granted in slices, so that a run looks for an interrupt only when one is used up.
#include "runtime/meter.h"

#include <algorithm>

#include "runtime/abort.h"

namespace cvm {
namespace {

constexpr uint64_t kScrambler = 0x9E3779B97F4A7C15;

}  // namespace

void Meter::reset(uint64_t limit) {
  fuel_ = 0;
  granted_ = 0;
  limit_ = limit;
}

void Meter::refuel() {
  const uint64_t spent = used();
  if (spent > limit_) raise(AbortCode::ComputationLimit, "the limit is " + std::to_string(limit_));
  if (interrupt_ != nullptr && interrupt_->load(std::memory_order_relaxed)) raise(AbortCode::Interrupted);
  // Only a built-in overdraws by more than one unit. It gets a few, of no regular number, so that a loop
  // which spends most of its budget in built-ins still runs dry at its own jump, where its heat is counted.
  const uint64_t slice = std::min(fuel_ < -1 ? spent * kScrambler >> 61 : kSlice, limit_ - spent);
  granted_ = spent + slice;
  fuel_ = static_cast<int64_t>(slice);
}

}  // namespace cvm
