// A profile with one number for each node, in the order and under the names in which it is shown.
#pragma once

#include "vm/profile.h"

namespace cvm {

enum class Measure : uint8_t {
  Cost,  // Instructions and computation together, which follows time more closely than either.
  Computation,
};

class WeightedProfile {
 public:
  using NodeIndex = Profile::NodeIndex;

  WeightedProfile(const Profile& profile, Measure measure);

  const Profile& profile() const { return profile_; }
  uint64_t weightOf(const Cost& cost) const;
  uint64_t own(NodeIndex node) const { return weightOf(profile_.nodes()[node].own); }
  /// With all that is under the node.
  uint64_t total(NodeIndex node) const { return totals_[node]; }
  /// Those that have any weight: lines first, and then functions by name.
  const std::vector<NodeIndex>& children(NodeIndex node) const { return children_[node]; }

  std::string_view unit() const { return measure_ == Measure::Cost ? "cost" : "computation"; }
  /// A weight's share of the whole, as in "12.5%".
  std::string share(uint64_t weight) const;

 private:
  const Profile& profile_;
  Measure measure_;
  std::vector<uint64_t> totals_;
  std::vector<std::vector<NodeIndex>> children_;
};

/// "main (a.cdc)" or "a.cdc:7", safe for a terminal.
std::string labelOf(const Profile::Place& place);

/// As in "1,234,567".
std::string groupedDigits(uint64_t number);

}  // namespace cvm
