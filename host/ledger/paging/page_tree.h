// A B-tree of pages, of which only the parts that a run has asked for are in memory.
//
// An array is one tree, in which an element is found by counting. A dictionary is two, in which things are
// found by their *marks*: its entries in the order of insertion, each marked with a number, and an index
// whose marks pair the fingerprint of a key with that number.
//
//   owned[id]   ─ fingerprint ─▶  index  ─ number ─▶  entries  ─▶  a leaf, which is a flat dictionary
//
// A run never changes the shape of a tree, only what is in its leaves. tree_writer.h then makes new pages of
// those, and of the branches above them. A page is never changed once it is stored, and links only to pages
// that are older, so no tree has a cycle and any number of containers can share a subtree.
#pragma once

#include <memory>
#include <optional>

#include "host/ledger/imprint.h"
#include "host/ledger/record_format.h"

namespace cvm {

class Pager;

struct Mark {
  uint64_t major = 0;
  uint64_t minor = 0;

  auto operator<=>(const Mark&) const = default;
};

/// What a branch says of one child.
struct Subtree {
  PageLink link;
  uint64_t count = 0;  // Of the items in it.
  Mark first;
};

struct Leaf {
  Value items = Value::nil();  // A flat array or dictionary; nil in an index.
  std::shared_ptr<const Imprint> imprint;
  std::vector<Mark> marks;  // By position. An array has none.
  /// By position, or empty: zero, or how many removals the dictionary had seen with that of this entry. A
  /// removed entry keeps its position and its key.
  std::vector<uint32_t> removedAt;
};

struct PageNode {
  Subtree stored;                  // Its `count` follows the changes to an array.
  std::vector<PageNode> children;  // Empty until the branch is loaded.
  std::optional<Leaf> leaf;
  bool isChanged = false;  // Only a writer sets this, in a copy of the tree.
};

class PageTree {
 public:
  /// `leaves` is the encoding of its leaves, and `type` that of the container.
  PageTree(Pager& pager, Encoding leaves, const Type* type, const StoredTree& stored, uint64_t count);
  PageTree(const PageTree& other);
  PageTree& operator=(const PageTree&) = delete;
  ~PageTree();

  Encoding leafEncoding() const { return leaves_; }
  const Type* type() const { return type_; }
  unsigned height() const { return height_; }
  PageNode& root() { return root_; }
  const PageNode& root() const { return root_; }

  /// Reads the page of a node at this height, unless that has been done.
  void load(PageNode& node, unsigned height);

  struct Found {
    PageNode& node;
    std::optional<Mark> next;  // The first of the leaf that follows.
  };
  /// The leaf where `mark` is, or belongs.
  Found seek(Mark mark);
  /// Fills `path` with the nodes from the root to the leaf that has an element, and gives its index there.
  uint64_t descend(uint64_t index, std::vector<PageNode*>& path);
  /// Adds a leaf after all others.
  void append(Leaf leaf);

  /// Calls `visit` on the node of each leaf that is loaded. Returns whether those are all.
  template <class Visit>
  bool forEachLeaf(Visit visit) {
    return visitLeaves(root_, visit);
  }

 private:
  template <class Visit>
  static bool visitLeaves(PageNode& node, Visit& visit) {
    if (node.leaf) visit(node);
    bool isWhole = node.leaf || !node.children.empty();
    for (PageNode& child : node.children) isWhole = visitLeaves(child, visit) && isWhole;
    return isWhole;
  }

  Pager& pager_;
  Encoding leaves_;
  const Type* type_;
  unsigned height_;
  PageNode root_;
  size_t heldBytes_ = 0;  // Of the nodes, which are not on the heap but count towards its limit.
};

}  // namespace cvm
