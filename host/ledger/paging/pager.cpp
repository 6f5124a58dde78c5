// The bodies of the four kinds of page; docs/ledger.md has their grammar.
#include "host/ledger/paging/pager.h"

#include "host/ledger/paging/open_containers.h"
#include "host/support/files.h"

namespace cvm {
namespace {

void requirePage(bool condition, const char* otherwise) {
  if (!condition) throw MalformedRecord(otherwise);
}

/// The major part of each is given as its distance from the one before.
std::vector<Mark> readMarks(RecordReader& reader, uint64_t count, bool hasMinor) {
  std::vector<Mark> marks;
  for (Mark mark; marks.size() < count; marks.push_back(mark)) {
    mark.major += reader.number();
    mark.minor = hasMinor ? reader.number() : 0;
    requirePage(marks.empty() || marks.back() < mark, "its items are out of order");
  }
  return marks;
}

}  // namespace

void refusePage(const Store& store, uint64_t page, std::string_view problem) {
  throw FileError("cannot use " + store.name() + ": it is damaged (page " + std::to_string(page) + ": " +
                  std::string(problem) + ")");
}

template <class Read>
auto Pager::readPage(const PageLink& link, Encoding encoding, Read read) try {
  const std::string bytes = store_.read({0, Domain::Page, orderedNumber(link.page)});
  requirePage(!bytes.empty(), "it is missing");
  runtime_->meter.chargeBytes(bytes.size());
  RecordReader reader(bytes);
  const RecordHead head = reader.head();
  for (const PageLink& child : head.links) requirePage(child.page < link.page, "it closes a cycle of pages");
  requirePage(head.encoding == encoding && bytes.size() + head.linkedWeight == link.weight,
              "it is not the page that its parent describes");
  auto content = read(head, reader);
  requirePage(reader.atEnd(), "there is more after its end");
  return content;
} catch (const MalformedRecord& problem) {
  refusePage(store_, link.page, problem.what());
}

std::vector<PageNode> Pager::readBranch(const Subtree& branch, bool isOrdered) {
  return readPage(branch.link, Encoding::Branch, [&](const RecordHead& head, RecordReader& reader) {
    const std::vector<Mark> firsts = readMarks(reader, isOrdered ? head.links.size() : 0, true);
    std::vector<PageNode> children(head.links.size());
    uint64_t uncounted = branch.count;
    for (size_t index = 0; index < children.size(); ++index) {
      const uint64_t count = reader.number();
      requirePage(count != 0 && count <= uncounted, "it has more items than its parent says");
      uncounted -= count;
      children[index].stored = {head.links[index], count, isOrdered ? firsts[index] : Mark{}};
    }
    requirePage(uncounted == 0, "it has fewer items than its parent says");
    return children;
  });
}

Leaf Pager::readLeaf(const Subtree& leaf, Encoding encoding, const Type* type) {
  return readPage(leaf.link, encoding, [&](const RecordHead& head, RecordReader& reader) {
    Leaf loaded;
    if (encoding != Encoding::Index) {
      loaded.items = decodeItems(*runtime_, types_, *this, head, reader, type, leaf.count);
      loaded.imprint = std::make_shared<const Imprint>(loaded.items.word());
    }
    if (encoding != Encoding::Elements)
      loaded.marks = readMarks(reader, leaf.count, encoding == Encoding::Index);
    return loaded;
  });
}

Value Pager::open(const Type* type, const StoredContainer& stored) {
  // What is in the pages may have events for its destruction, in a contract that has not been linked.
  runtime_->inspectsDestroyed = true;
  return type->isArray() ? OpenArray::make(*this, type, stored) : OpenDictionary::make(*this, type, stored);
}

// Loading one opens those that are in it, which join the list.
void Pager::loadAll() {
  while (!open_.empty()) {
    Container& container = open_.front()->container();
    replacePages(container, unpaged(*runtime_, toWord(&container)));
  }
}

void Pager::abandonAll() noexcept {
  while (!open_.empty()) abandonPages(open_.front()->container());
}

}  // namespace cvm
