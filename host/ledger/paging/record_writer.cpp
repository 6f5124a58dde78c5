// Sizes here are estimates, which need only be within a small factor. Pages are cut by their real size.
#include "host/ledger/paging/record_writer.h"

#include <algorithm>

#include "host/ledger/paging/tree_writer.h"
#include "runtime/composite.h"

namespace cvm {
namespace {

constexpr size_t kScalarBytes = 4;
constexpr size_t kLinkBytes = 12;

size_t saturatingBytes(size_t left, size_t right) { return std::min<size_t>(left + right, kLargestWeight); }

/// For a word that is not a container.
size_t estimatedBytes(Word word) {
  if (isObjectOf(word, ObjectKind::String)) return kScalarBytes + toObject<String>(word)->size;
  if (isObjectOf(word, ObjectKind::BigInt)) return std::abs(toObject<BigInt>(word)->size) * sizeof(Word);
  return isObject(word) ? 4 * kScalarBytes : kScalarBytes;
}

/// For the words of a flat container that are not counted.
size_t estimatedRawBytes(const Container& flat) {
  if (flat.kind == ObjectKind::Composite) {
    const Layout& layout = static_cast<const Composite&>(flat).layout();
    return (layout.slotCount - layout.countedSlots) * kScalarBytes;
  }
  if (flat.kind == ObjectKind::Dictionary) {
    const auto& dictionary = static_cast<const Dictionary&>(flat);
    return size_t{dictionary.length} * kScalarBytes *
           (int{dictionary.hasRawKeys()} + int{dictionary.hasRawValues()});
  }
  const auto& array = static_cast<const Array&>(flat);
  if (array.packing() == Packing::Counted) return 0;
  return array.length * (array.type->element->is(TypeKind::UInt8) ? 1 : kScalarBytes);
}

/// Such as a vault: it has no container in it, and so there is nothing to decide.
bool isPlainComposite(Word word) {
  const auto isContainer = [](Word part) {
    return isObject(withoutSomes(part)) && toObject(withoutSomes(part))->isContainer();
  };
  return isObjectOf(word, ObjectKind::Composite) &&
         std::ranges::none_of(toObject<Composite>(word)->countedSlots(), isContainer);
}

/// The changes to an index, made in one pass over each leaf that they touch.
class IndexEdits {
 public:
  void add(Mark mark) { additions_.push_back(mark); }
  void remove(Mark mark) { removals_.push_back(mark); }

  void applyTo(PageTree& index, const Store& store) {
    for (const Mark& mark : removals_) {
      PageNode& node = changedLeafFor(index, mark).node;
      if (std::erase(node.leaf->marks, mark) == 0)
        refusePage(store, node.stored.link.page, "it lacks a key that belongs in it");
    }
    std::ranges::sort(additions_);
    for (auto first = additions_.begin(); first != additions_.end();) {
      const PageTree::Found found = changedLeafFor(index, *first);
      const auto last =
          found.next ? std::lower_bound(first, additions_.end(), *found.next) : additions_.end();
      std::vector<Mark>& marks = found.node.leaf->marks;
      const auto middle = marks.insert(marks.end(), first, last);
      std::inplace_merge(marks.begin(), middle, marks.end());
      first = last;
    }
  }

 private:
  static PageTree::Found changedLeafFor(PageTree& index, Mark mark) {
    const PageTree::Found found = index.seek(mark);
    found.node.isChanged = true;
    return found;
  }

  std::vector<Mark> additions_;
  std::vector<Mark> removals_;
};

}  // namespace

bool RecordWriter::hasChanged(Word value, const Imprint& imprint) {
  if (!imprint.matches(value)) return true;
  for (Container* part : imprint.pagedParts()) plan(toWord(part));
  return hasChangedPages(imprint);
}

const std::string& RecordWriter::encode(const RecordKey& key, Word value) {
  const bool isOwnData = key.domain == Domain::Controller || key.domain == Domain::Key;
  if (!mayHavePages(key.domain))
    return encoder_.encode(pager_.runtime(), value, static_cast<BuiltinComposites>(isOwnData));
  plan(value);
  return encoder_.encode(pager_.runtime(), value, BuiltinComposites::Refuse, this);
}

// One that the walk has not met is in a leaf that has not changed, which a neighbour has taken in.
const StoredContainer* RecordWriter::find(const Container& container) const {
  if (const auto known = plans_.find(&container); known != plans_.end())
    return known->second.paged ? &*known->second.paged : nullptr;
  return container.isPaged() ? &OpenContainer::of(container).stored() : nullptr;
}

// The walk.

void RecordWriter::plan(Word value) {
  if (isPlainComposite(value)) return;
  frames_.assign(1, {nullptr, 0, 0});
  parts_.clear();
  addPart(value);
  while (frames_.size() > 1 || !parts_.empty()) {
    size_t bytes = 0;
    if (parts_.size() == frames_.back().firstPart) {
      const Frame frame = frames_.back();
      frames_.pop_back();
      Plan made = close(frame);
      bytes = made.bytes;
      if (made.paged || frame.container->isPaged() || frame.container->count > 1)
        plans_.emplace(frame.container, made);
    } else {
      Container* part = parts_.back();
      parts_.pop_back();
      const auto known = plans_.find(part);
      if (known == plans_.end()) open(*part);
      if (known != plans_.end()) bytes = known->second.bytes;
    }
    frames_.back().bytes = saturatingBytes(frames_.back().bytes, bytes);
  }
}

void RecordWriter::open(Container& container) {
  frames_.push_back({&container, parts_.size(), 0});
  if (!container.isPaged()) return addContents(container);
  OpenContainer::of(container).items().forEachLeaf([this](PageNode& node) {
    const Leaf& leaf = *node.leaf;
    if (!leaf.imprint->matches(leaf.items.word())) return addContents(leaf.items.as<Container>());
    const auto paged = leaf.imprint->pagedParts();
    parts_.insert(parts_.end(), paged.begin(), paged.end());
    frames_.back().bytes = saturatingBytes(frames_.back().bytes, node.stored.link.weight);
  });
  if (container.kind != ObjectKind::Dictionary) return;
  const Value& added = pagesOf(static_cast<Dictionary&>(container)).added;
  if (!added.isNil()) addContents(added.as<Container>());
}

void RecordWriter::addContents(Container& flat) {
  frames_.back().bytes += estimatedRawBytes(flat);
  if (flat.kind != ObjectKind::Composite) return forEachPart(flat, [this](Word word) { addPart(word); });
  // The list of attachments is no value of its own, and must not be paged.
  auto& composite = static_cast<Composite&>(flat);
  for (const Word field : composite.countedSlots().subspan(Layout::kAttachmentsSlot + 1)) addPart(field);
  for (const Word attachment : attachmentsOf(composite)) addPart(attachment);
  if (const Composite* remnant = remnantOf(composite)) addPart(toWord(remnant));
}

void RecordWriter::addPart(Word word) {
  word = withoutSomes(word);
  if (isObject(word) && toObject(word)->isContainer()) return parts_.push_back(toObject<Container>(word));
  if (word != kAbsent) frames_.back().bytes += estimatedBytes(word);
}

RecordWriter::Plan RecordWriter::close(const Frame& frame) {
  Container& container = *frame.container;
  if (container.isPaged()) return closePaged(frame);
  pager_.runtime().heap.require(frame.bytes);  // What is shared may come to far more than there is in memory.
  if (container.kind == ObjectKind::Composite || frame.bytes <= sizes_.inlineBytes)
    return {frame.bytes + kScalarBytes};

  const bool isArray = container.kind == ObjectKind::Array;
  PageTree items(pager_, isArray ? Encoding::Elements : Encoding::Entries, container.type, {}, 0);
  if (isArray) {
    items.append({.items = Value::share(&container)});
    return {kLinkBytes, writeArray(items, static_cast<Array&>(container).length)};
  }
  PageTree index(pager_, Encoding::Index, container.type, {}, 0);
  index.append({});
  const StoredContainer empty{.count = static_cast<Dictionary&>(container).length};
  return {2 * kLinkBytes, writeDictionary(items, index, empty, Value::share(&container))};
}

RecordWriter::Plan RecordWriter::closePaged(const Frame& frame) {
  const Container& container = *frame.container;
  OpenContainer& open = OpenContainer::of(container);
  auto* dictionary = dynamic_cast<OpenDictionary*>(&open);
  const size_t length = dictionary != nullptr ? static_cast<const Dictionary&>(container).length
                                              : lengthOf(static_cast<const Array&>(container));
  bool hasChanges = length != open.stored().count;
  const bool isAllLoaded =
      open.items().forEachLeaf([&](PageNode& node) { hasChanges = hasChanges || isChanged(*node.leaf); });
  if (!hasChanges) return {kLinkBytes, open.stored(), false};
  // The gap between the two limits keeps a container from going to and fro.
  if (length == 0 || (isAllLoaded && frame.bytes <= sizes_.inlineBytes / 2))
    return {frame.bytes + kScalarBytes};

  PageTree items(open.items());
  items.forEachLeaf([this](PageNode& node) { node.isChanged = isChanged(*node.leaf); });
  if (dictionary == nullptr) return {kLinkBytes, writeArray(items, length)};
  PageTree index(dictionary->index());
  StoredContainer stored = open.stored();
  stored.count = length;
  return {2 * kLinkBytes, writeDictionary(items, index, stored, dictionary->added)};
}

bool RecordWriter::hasChangedPages(const Imprint& imprint) const {
  return std::ranges::any_of(imprint.pagedParts(),
                             [this](const Container* part) { return plans_.at(part).isChanged; });
}

bool RecordWriter::isChanged(const Leaf& leaf) const {
  return !leaf.imprint->matches(leaf.items.word()) || hasChangedPages(*leaf.imprint);
}

// The trees.

StoredContainer RecordWriter::writeArray(PageTree& items, size_t length) {
  return {.count = length, .items = writeTree(items)};
}

StoredContainer RecordWriter::writeDictionary(PageTree& items, PageTree& index, StoredContainer stored,
                                              const Value& added) {
  const auto indexMark = [&](const Dictionary::Entry& entry, uint64_t number) {
    return Mark{fingerprintOf(pager_.runtime(), entry.key, items.type()->key), number};
  };
  IndexEdits edits;
  items.forEachLeaf([&](const PageNode& node) {
    const Leaf& leaf = *node.leaf;
    for (size_t position = 0; position < leaf.removedAt.size(); ++position) {
      if (leaf.removedAt[position] != 0)
        edits.remove(indexMark(leaf.items.as<Dictionary>().entries[position], leaf.marks[position].major));
    }
  });
  if (!added.isNil() && added.as<Dictionary>().length != 0) {
    const auto& entries = added.as<Dictionary>();
    Leaf leaf{.items = added, .marks = std::vector<Mark>(entries.used)};
    for (size_t position = entries.first; position < entries.used; ++position) {
      if (!entries.entries[position].isLive()) continue;
      leaf.marks[position] = {stored.nextNumber};
      edits.add(indexMark(entries.entries[position], stored.nextNumber++));
    }
    items.append(std::move(leaf));
  }
  edits.applyTo(index, pager_.store());
  stored.items = writeTree(items);
  stored.index = writeTree(index);
  return stored;
}

StoredTree RecordWriter::writeTree(PageTree& tree) {
  encoder_.prepare(pager_.runtime(), BuiltinComposites::Refuse, this);
  return TreeWriter(tree, encoder_, pages_, sizes_.pageBytes).write();
}

}  // namespace cvm
