// Makes new pages of the changed leaves of a tree, and of the branches above them.
//
// Neighbours that have changed are written as one run of items, which is cut wherever a page is full. A run
// that would fill too little of a page takes in a neighbour. So there are no splits and merges as such, and a
// leaf may have gained a million items or lost all of them.
#pragma once

#include "host/ledger/paging/page_changes.h"
#include "host/ledger/paging/page_tree.h"
#include "host/ledger/value_encoder.h"

namespace cvm {

class TreeWriter {
 public:
  /// `encoder` is ready for the items, and `tree` is a copy that is of no use afterwards.
  TreeWriter(PageTree& tree, ValueEncoder& encoder, PageChanges& pages, size_t pageBytes)
      : tree_(tree), encoder_(encoder), pages_(pages), pageBytes_(pageBytes) {}

  /// The tree must not have become empty.
  StoredTree write();

 private:
  using Subtrees = std::vector<Subtree>;
  class Cutter;

  /// Brings the children of each changed branch up to date, from the bottom. Returns whether `node` changed.
  bool settleBelow(PageNode& node, unsigned height);
  /// What takes the place of these nodes, which are at `height`.
  Subtrees settle(std::span<PageNode> siblings, unsigned height);
  Subtrees writeRun(std::span<PageNode> run, unsigned height);
  Subtrees writeLeaves(std::span<PageNode> run);
  Subtrees writeBranches(const Subtrees& children);

  PageTree& tree_;
  ValueEncoder& encoder_;
  PageChanges& pages_;
  size_t pageBytes_;
};

}  // namespace cvm
