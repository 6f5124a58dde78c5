// Finding a leaf. Reading and checking its page is the pager's work.
#include "host/ledger/paging/page_tree.h"

#include <algorithm>

#include "host/ledger/paging/pager.h"

namespace cvm {

PageTree::PageTree(Pager& pager, Encoding leaves, const Type* type, const StoredTree& stored, uint64_t count)
    : pager_(pager), leaves_(leaves), type_(type), height_(stored.height), root_{{stored.root, count}} {}

PageTree::PageTree(const PageTree& other)
    : pager_(other.pager_),
      leaves_(other.leaves_),
      type_(other.type_),
      height_(other.height_),
      root_(other.root_) {
  pager_.runtime().meter.chargeBytes(other.heldBytes_ / sizeof(Word));
  pager_.runtime().heap.hold(other.heldBytes_);
  heldBytes_ = other.heldBytes_;
}

PageTree::~PageTree() { pager_.runtime().heap.letGo(heldBytes_); }

void PageTree::load(PageNode& node, unsigned height) {
  if (node.leaf || !node.children.empty()) return;
  if (height == 0) {
    node.leaf = pager_.readLeaf(node.stored, leaves_, type_);
  } else {
    node.children = pager_.readBranch(node.stored, leaves_ != Encoding::Elements);
  }
  const size_t bytes =
      node.leaf ? node.leaf->marks.size() * sizeof(Mark) : node.children.size() * sizeof(PageNode);
  pager_.runtime().heap.hold(bytes);
  heldBytes_ += bytes;
}

PageTree::Found PageTree::seek(Mark mark) {
  const auto isBefore = [](const Mark& wanted, const PageNode& child) { return wanted < child.stored.first; };
  PageNode* node = &root_;
  std::optional<Mark> next;
  for (unsigned height = height_; height > 0; --height) {
    load(*node, height);
    const auto after = std::upper_bound(node->children.begin() + 1, node->children.end(), mark, isBefore);
    // The least, so that even in a damaged tree all marks up to it lead to the same leaf.
    if (after != node->children.end())
      next = std::min(after->stored.first, next.value_or(after->stored.first));
    node = &*(after - 1);
  }
  load(*node, 0);
  return {*node, next};
}

uint64_t PageTree::descend(uint64_t index, std::vector<PageNode*>& path) {
  path.assign(1, &root_);
  for (unsigned height = height_; height > 0; --height) {
    load(*path.back(), height);
    std::vector<PageNode>& children = path.back()->children;
    PageNode* child = children.data();
    for (; child != &children.back() && index >= child->stored.count; ++child) index -= child->stored.count;
    path.push_back(child);
  }
  load(*path.back(), 0);
  return index;
}

void PageTree::append(Leaf leaf) {
  PageNode added{.leaf = std::move(leaf), .isChanged = true};
  if (root_.stored.count == 0) {
    root_ = std::move(added);
    return;
  }
  if (height_ == 0) {
    PageNode branch{.stored = root_.stored};
    branch.children.push_back(std::move(root_));
    root_ = std::move(branch);
    height_ = 1;
  }
  PageNode* node = &root_;
  for (unsigned height = height_; load(*node, height), height > 1; --height) node = &node->children.back();
  node->children.push_back(std::move(added));
}

}  // namespace cvm
