#include "host/ledger/paging/tree_writer.h"

#include <cassert>

#include "runtime/array.h"
#include "runtime/dictionary.h"

namespace cvm {
namespace {

size_t positionsIn(const Leaf& leaf, Encoding encoding) {
  return encoding == Encoding::Elements ? leaf.items.as<Array>().length : leaf.marks.size();
}

bool isLiveAt(const Leaf& leaf, Encoding encoding, size_t position) {
  return encoding != Encoding::Entries || leaf.items.as<Dictionary>().entries[position].isLive();
}

size_t liveCountOf(const Leaf& leaf, Encoding encoding) {
  if (encoding != Encoding::Entries) return positionsIn(leaf, encoding);
  size_t count = 0;
  for (size_t position = 0; position < leaf.marks.size(); ++position)
    count += isLiveAt(leaf, encoding, position) ? 1 : 0;
  return count;
}

}  // namespace

/// Takes the things of one run, and ends a page whenever it is full.
class TreeWriter::Cutter {
 public:
  Cutter(TreeWriter& writer, Encoding encoding, size_t total)
      : writer_(writer), encoding_(encoding), left_(total) {
    writer.encoder_.beginPage();
  }

  /// After each thing has gone to the encoder. It has `count` items, of which the first has `mark`.
  void added(Mark mark, uint64_t count) {
    if (things_++ == 0) page_.first = mark;
    page_.count += count;
    if (writer_.tree_.leafEncoding() != Encoding::Elements) {
      appendNumber(marks_, mark.major - std::exchange(previous_, mark.major));
      if (encoding_ != Encoding::Entries) appendNumber(marks_, mark.minor);
    }
    if (encoding_ == Encoding::Branch) appendNumber(counts_, count);
    if (--left_ == 0 || isFull()) cut();
  }

  Subtrees finish() { return std::move(made_); }

 private:
  // A page grows to one and a half before it is cut, so that no part of it is left nearly empty.
  bool isFull() const {
    if (encoding_ == Encoding::Branch && things_ < 2) return false;
    const size_t bytes = writer_.encoder_.contentBytes() + marks_.size() + counts_.size();
    return bytes >= writer_.pageBytes_ && (2 * left_ >= things_ || bytes >= 2 * writer_.pageBytes_);
  }

  void cut() {
    page_.link = writer_.pages_.add(writer_.encoder_.finishPage(encoding_) + marks_ + counts_);
    made_.push_back(std::exchange(page_, {}));
    things_ = previous_ = 0;
    marks_.clear();
    counts_.clear();
    writer_.encoder_.beginPage();
  }

  TreeWriter& writer_;
  Encoding encoding_;
  size_t left_;
  Subtrees made_;
  // Of the page that is being filled.
  Subtree page_;
  size_t things_ = 0;
  uint64_t previous_ = 0;
  std::string marks_;
  std::string counts_;
};

StoredTree TreeWriter::write() {
  PageNode& root = tree_.root();
  unsigned height = tree_.height();
  if (!settleBelow(root, height)) return {root.stored.link, height};
  // A root with one child gives way to it.
  if (root.children.size() == 1) return {root.children.front().stored.link, height - 1};
  Subtrees level = writeRun({&root, 1}, height);
  for (; level.size() > 1; ++height) level = writeBranches(level);
  assert(level.size() == 1);
  return {level.front().link, height};
}

bool TreeWriter::settleBelow(PageNode& node, unsigned height) {
  for (PageNode& child : node.children) node.isChanged |= settleBelow(child, height - 1);
  if (!node.isChanged || height == 0) return node.isChanged;
  const Subtrees children = settle(node.children, height - 1);
  node.children.assign(children.size(), {});
  for (size_t index = 0; index < children.size(); ++index) node.children[index].stored = children[index];
  return true;
}

TreeWriter::Subtrees TreeWriter::settle(std::span<PageNode> siblings, unsigned height) {
  Subtrees settled;
  bool keptPrevious = false;
  for (size_t begin = 0, end = 0; begin < siblings.size(); begin = end) {
    end = begin + 1;
    if (!siblings[begin].isChanged) {
      settled.push_back(siblings[begin].stored);
      keptPrevious = true;
      continue;
    }
    while (end < siblings.size() && siblings[end].isChanged) ++end;
    Subtrees made = writeRun(siblings.subspan(begin, end - begin), height);
    const bool isSparse = made.size() == 1 && pages_.sizeOf(made.front().link) < pageBytes_ / 4;
    if (isSparse && (keptPrevious || end < siblings.size())) {
      if (keptPrevious) settled.pop_back();
      tree_.load(siblings[keptPrevious ? --begin : end++], height);
      made = writeRun(siblings.subspan(begin, end - begin), height);
    }
    settled.insert(settled.end(), made.begin(), made.end());
    keptPrevious = false;
  }
  return settled;
}

TreeWriter::Subtrees TreeWriter::writeRun(std::span<PageNode> run, unsigned height) {
  if (height == 0) return writeLeaves(run);
  Subtrees children;
  for (const PageNode& branch : run) {
    for (const PageNode& child : branch.children) children.push_back(child.stored);
  }
  return writeBranches(children);
}

TreeWriter::Subtrees TreeWriter::writeLeaves(std::span<PageNode> run) {
  const Encoding encoding = tree_.leafEncoding();
  size_t total = 0;
  for (const PageNode& node : run) total += liveCountOf(*node.leaf, encoding);
  Cutter cutter(*this, encoding, total);
  for (const PageNode& node : run) {
    const Leaf& leaf = *node.leaf;
    for (size_t position = 0; position < positionsIn(leaf, encoding); ++position) {
      if (!isLiveAt(leaf, encoding, position)) continue;
      if (encoding != Encoding::Index) encoder_.addItem(leaf.items.as<Container>(), position);
      cutter.added(encoding != Encoding::Elements ? leaf.marks[position] : Mark{}, 1);
    }
  }
  return cutter.finish();
}

TreeWriter::Subtrees TreeWriter::writeBranches(const Subtrees& children) {
  Cutter cutter(*this, Encoding::Branch, children.size());
  for (const Subtree& child : children) {
    encoder_.addLink(child.link);
    cutter.added(child.first, child.count);
  }
  return cutter.finish();
}

}  // namespace cvm
