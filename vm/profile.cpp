// Grows the tree of call stacks.
#include "vm/profile.h"

namespace cvm {

Profile::PlaceIndex Profile::intern(Place place) {
  const auto [found, isNew] = placeIndices_.try_emplace(place, static_cast<PlaceIndex>(places_.size()));
  if (isNew) places_.push_back(std::move(place));
  return found->second;
}

Profile::NodeIndex Profile::child(NodeIndex parent, PlaceIndex place) {
  if (const auto found = children_.find(keyOf(parent, place)); found != children_.end()) return found->second;
  const auto index = static_cast<NodeIndex>(nodes_.size());
  nodes_.push_back({.parent = parent,
                    .outermost = parent == kRoot ? index : nodes_[parent].outermost,
                    .place = place,
                    .depth = nodes_[parent].depth + 1});
  children_.emplace(keyOf(parent, place), index);
  return index;
}

Profile::NodeIndex Profile::call(NodeIndex caller, PlaceIndex function) {
  const Node from = nodes_[caller];
  if (from.place == function) return caller;
  const bool hasRoom = nodes_.size() < kMaxNodes || children_.contains(keyOf(caller, function));
  if (caller == kRoot || (from.depth < kMaxDepth && hasRoom)) return child(caller, function);
  const NodeIndex others = child(from.outermost, intern({.function = "(other stacks)"}));
  nodes_[others].depth = kMaxDepth;  // So that what is called from its children stays with it.
  return child(others, function);
}

void Profile::merge(const Profile& other) {
  std::vector<NodeIndex> counterparts{kRoot};
  for (NodeIndex index = kRoot + 1; index < other.nodes_.size(); ++index) {
    const Node& node = other.nodes_[index];
    counterparts.push_back(child(counterparts[node.parent], intern(other.placeOf(index))));
    costAt(counterparts.back()) += node.own;
  }
}

}  // namespace cvm
