// Where the cost of some runs went: a tree of call stacks, whose leaves are source lines.
//
// It holds only text and numbers, so it may outlive the machines that it describes. Its size is bounded by
// that of the program: a function that calls itself is one node, and stacks beyond the limits below are
// gathered under one node of their outermost function.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

namespace cvm {

struct Cost {
  uint64_t instructions = 0;  // Of the bytecode.
  uint64_t computation = 0;   // The units that the meter charged.

  Cost& operator+=(const Cost& other) {
    instructions += other.instructions;
    computation += other.computation;
    return *this;
  }
};

class Profile {
 public:
  using NodeIndex = uint32_t;
  using PlaceIndex = uint32_t;

  static constexpr NodeIndex kRoot = 0;
  static constexpr uint32_t kMaxDepth = 128;
  static constexpr size_t kMaxNodes = 50'000;

  /// A function, or a line. What is neither, such as the host, has only a name.
  struct Place {
    std::string function;
    std::string file;
    uint32_t line = 0;

    bool isLine() const { return line != 0; }
    auto operator<=>(const Place&) const = default;
  };

  struct Node {
    NodeIndex parent = kRoot;  // Always an earlier node.
    NodeIndex outermost = kRoot;
    PlaceIndex place = 0;
    uint32_t depth = 0;
    Cost own;  // Without that of its children.
  };

  PlaceIndex intern(Place place);
  /// The node for a call of `function` from the function at `caller`.
  NodeIndex call(NodeIndex caller, PlaceIndex function);
  NodeIndex child(NodeIndex parent, PlaceIndex place);
  Cost& costAt(NodeIndex node) { return nodes_[node].own; }

  void merge(const Profile& other);

  const std::vector<Node>& nodes() const { return nodes_; }
  const Place& placeOf(NodeIndex node) const { return places_[nodes_[node].place]; }

 private:
  static uint64_t keyOf(NodeIndex parent, PlaceIndex place) { return uint64_t{parent} << 32 | place; }

  std::vector<Node> nodes_{1};
  std::vector<Place> places_{1};  // The first is the root's.
  std::map<Place, PlaceIndex> placeIndices_;
  std::unordered_map<uint64_t, NodeIndex> children_;
};

}  // namespace cvm
