// A node comes after its parent, so one pass from the end sums the tree.
#include "host/profiling/weighted_profile.h"

#include <algorithm>
#include <cmath>

#include "compiler/diagnostics/render.h"

namespace cvm {

WeightedProfile::WeightedProfile(const Profile& profile, Measure measure)
    : profile_(profile),
      measure_(measure),
      totals_(profile.nodes().size()),
      children_(profile.nodes().size()) {
  for (auto node = static_cast<NodeIndex>(totals_.size() - 1); node != Profile::kRoot; --node) {
    const NodeIndex parent = profile.nodes()[node].parent;
    totals_[node] += own(node);
    totals_[parent] += totals_[node];
    if (totals_[node] != 0) children_[parent].push_back(node);
  }
  const auto byPlace = [&](NodeIndex left, NodeIndex right) {
    return profile.placeOf(left) < profile.placeOf(right);
  };
  for (std::vector<NodeIndex>& siblings : children_) std::sort(siblings.begin(), siblings.end(), byPlace);
}

uint64_t WeightedProfile::weightOf(const Cost& cost) const {
  return cost.computation + (measure_ == Measure::Cost ? cost.instructions : 0);
}

std::string WeightedProfile::share(uint64_t weight) const {
  const auto whole = static_cast<double>(std::max<uint64_t>(total(Profile::kRoot), 1));
  const long tenths = std::lround(1000 * static_cast<double>(weight) / whole);
  return std::to_string(tenths / 10) + "." + std::to_string(tenths % 10) + "%";
}

std::string labelOf(const Profile::Place& place) {
  if (place.isLine()) return printable(place.file) + ":" + std::to_string(place.line);
  return printable(place.file.empty() ? place.function : place.function + " (" + place.file + ")");
}

std::string groupedDigits(uint64_t number) {
  std::string digits = std::to_string(number);
  for (size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

}  // namespace cvm
