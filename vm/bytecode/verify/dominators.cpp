// The algorithm is Lengauer and Tarjan's, with path compression and without recursion.
#include "vm/bytecode/verify/dominators.h"

#include <algorithm>
#include <utility>

namespace cvm {
namespace {

/// A block, numbered in the order in which a depth-first search first meets it.
struct Node {
  DominatedBlock block;
  uint32_t searchParent = 0;
  uint32_t semidominator = 0;
  uint32_t ancestor = kNoIndex;      // In the forest of nodes that have been processed.
  uint32_t best = 0;                 // The node with the least semidominator on the way to `ancestor`.
  uint32_t firstWaiting = kNoIndex;  // A list of the nodes that this one semidominates.
  uint32_t nextWaiting = kNoIndex;
};

class Builder {
 public:
  explicit Builder(const Function& function)
      : code_(function.code), isTarget_(code_.size()), nodeAt_(code_.size(), kNoIndex) {
    for (const Instruction& instruction : code_) {
      if (instruction.jumps()) isTarget_[instruction.target()] = true;
    }
  }

  std::vector<DominatedBlock> run() {
    search();
    findDominators();
    return inTreeOrder();
  }

 private:
  uint32_t addNode(uint32_t begin, uint32_t searchParent) {
    uint32_t end = begin + 1;
    while (!code_[end - 1].jumps() && code_[end - 1].fallsThrough() && !isTarget_[end]) ++end;
    const auto number = static_cast<uint32_t>(nodes_.size());
    nodes_.push_back(
        {.block = {begin, end}, .searchParent = searchParent, .semidominator = number, .best = number});
    return nodeAt_[begin] = number;
  }

  /// Where the first or the second edge out of a block leads, or kNoIndex.
  uint32_t successor(const DominatedBlock& block, unsigned edge) const {
    const Instruction& last = code_[block.end - 1];
    if (edge == 0) return last.fallsThrough() ? block.end : kNoIndex;
    return last.jumps() ? last.target() : kNoIndex;
  }

  void search() {
    struct Visit {
      uint32_t node;
      unsigned nextEdge;
    };
    for (std::vector<Visit> stack{{addNode(0, 0), 0}}; !stack.empty();) {
      const uint32_t node = stack.back().node;
      if (stack.back().nextEdge == 2) {
        postorder_.push_back(node);
        stack.pop_back();
        continue;
      }
      const uint32_t target = successor(nodes_[node].block, stack.back().nextEdge++);
      if (target == kNoIndex) continue;
      if (nodeAt_[target] == kNoIndex) stack.push_back({addNode(target, node), 0});
      nodes_[nodeAt_[target]].block.predecessors.push_back(node);
    }
  }

  uint32_t semidominatorOf(uint32_t node) const { return nodes_[node].semidominator; }

  /// The node with the least semidominator between `start` and the root of its tree in the forest.
  uint32_t bestAbove(uint32_t start) {
    for (uint32_t node = start;
         nodes_[node].ancestor != kNoIndex && nodes_[nodes_[node].ancestor].ancestor != kNoIndex;
         node = nodes_[node].ancestor) {
      path_.push_back(node);
    }
    for (; !path_.empty(); path_.pop_back()) {
      Node& node = nodes_[path_.back()];
      const Node& above = nodes_[node.ancestor];
      if (semidominatorOf(above.best) < semidominatorOf(node.best)) node.best = above.best;
      node.ancestor = above.ancestor;
    }
    return nodes_[start].best;
  }

  void findDominators() {
    for (auto number = static_cast<uint32_t>(nodes_.size() - 1); number > 0; --number) {
      Node& node = nodes_[number];
      for (const uint32_t predecessor : node.block.predecessors) {
        node.semidominator = std::min(node.semidominator, semidominatorOf(bestAbove(predecessor)));
      }
      node.nextWaiting = std::exchange(nodes_[node.semidominator].firstWaiting, number);
      node.ancestor = node.searchParent;
      for (uint32_t waiting = std::exchange(nodes_[node.searchParent].firstWaiting, kNoIndex);
           waiting != kNoIndex; waiting = nodes_[waiting].nextWaiting) {
        const uint32_t best = bestAbove(waiting);
        nodes_[waiting].block.parent =
            semidominatorOf(best) < semidominatorOf(waiting) ? best : node.searchParent;
      }
    }
    for (Node& node : nodes_) {
      if (node.block.parent != node.semidominator) node.block.parent = nodes_[node.block.parent].block.parent;
    }
  }

  /// Gives each node's children their places in reverse postorder, which puts predecessors first.
  std::vector<DominatedBlock> inTreeOrder() {
    std::vector<uint32_t> size(nodes_.size(), 1);
    for (size_t node = nodes_.size() - 1; node > 0; --node) size[nodes_[node].block.parent] += size[node];
    std::vector<uint32_t> place(nodes_.size(), 0);
    std::vector<uint32_t> taken(nodes_.size(), 1);
    for (auto node = postorder_.rbegin() + 1; node != postorder_.rend(); ++node) {
      const uint32_t parent = nodes_[*node].block.parent;
      place[*node] = place[parent] + std::exchange(taken[parent], taken[parent] + size[*node]);
    }
    std::vector<DominatedBlock> blocks(nodes_.size());
    for (size_t node = 0; node < nodes_.size(); ++node) {
      DominatedBlock& block = blocks[place[node]] = std::move(nodes_[node].block);
      block.parent = place[block.parent];
      block.subtreeEnd = place[node] + size[node];
      for (uint32_t& predecessor : block.predecessors) predecessor = place[predecessor];
    }
    return blocks;
  }

  const std::vector<Instruction>& code_;
  std::vector<bool> isTarget_;
  std::vector<uint32_t> nodeAt_;  // By a block's first instruction.
  std::vector<Node> nodes_;
  std::vector<uint32_t> postorder_;
  std::vector<uint32_t> path_;
};

}  // namespace

std::vector<DominatedBlock> dominatorTree(const Function& function) { return Builder(function).run(); }

}  // namespace cvm
