#include "host/ledger/glance.h"

#include <algorithm>

namespace cvm {

WorkingSet::Glance::Glance(WorkingSet& records) : records_(records) {
  for (const auto& [key, slot] : records.slots_) earlier_.push_back(&slot);
  std::ranges::sort(earlier_);
}

WorkingSet::Glance::~Glance() {
  if (records_.slots_.size() == earlier_.size()) return;
  const auto isNew = [this](const auto& record) {
    return !std::ranges::binary_search(earlier_, &record.second);
  };
  const auto pointsAtNew = [&](const Touched* record) { return isNew(*record); };
  std::erase_if(records_.newlyWatched_, pointsAtNew);
  for (auto& [address, usage] : records_.usage_) std::erase_if(usage.watched, pointsAtNew);
  std::erase_if(records_.slots_, isNew);
}

}  // namespace cvm
