#include "host/ledger/paging/open_containers.h"

#include <xxhash.h>

#include <algorithm>
#include <cassert>

#include "runtime/composite.h"
#include "runtime/number/integer.h"
#include "runtime/ownership.h"
#include "runtime/path.h"

namespace cvm {

// A number is its own fingerprint, so ids that are given out in order lie together in the index.
uint64_t fingerprintOf(Runtime& runtime, Word key, const Type* type) {
  const auto hash = [&](std::string_view text) {
    runtime.meter.chargeBytes(text.size());
    return XXH3_64bits(text.data(), text.size());
  };
  if (isRawPayload(type)) return key;
  Value any = box(runtime, key, type);
  if (isObjectOf(any.word(), ObjectKind::Composite)) {
    const auto& enumCase = any.as<Composite>();
    if (enumCase.layout().fields.empty()) return 0;
    any = fieldOf(runtime, enumCase, enumCase.layout().fields.front());
  }
  const Word word = any.word();
  const TypeKind kind = kindOf(word);
  if (formOf(kind) == Form::Raw) return unboxRaw(word);
  if (isTaggedNumber(kind)) {
    const Word number = unboxTagged(word);
    return isSmall(number) ? static_cast<uint64_t>(smallValue(number)) : hash(magnitudeOf(number));
  }
  if (isObjectOf(word, ObjectKind::String)) return hash(toObject<String>(word)->view());
  if (isObjectOf(word, ObjectKind::Path)) return hash(identifierOf(*toObject<Record>(word)));
  return kind == TypeKind::Type && unboxType(word) != nullptr ? hash(unboxType(word)->id) : 0;
}

// Both kinds.

OpenContainer::OpenContainer(Pager& pager, Encoding leaves, const Type* type, const StoredContainer& stored)
    : pager_(pager),
      items_(pager, leaves, type, stored.items, stored.count),
      stored_(stored),
      place_(pager.open_.insert(pager.open_.end(), this)) {}

OpenContainer::OpenContainer(const OpenContainer& other)
    : pager_(other.pager_),
      items_(other.items_),
      stored_(other.stored_),
      place_(pager_.open_.insert(pager_.open_.end(), this)) {}

OpenContainer::~OpenContainer() { pager_.open_.erase(place_); }

Value OpenContainer::join(Pages& pages, Value container) {
  pages.serial = ++pager_.openedCount_;
  container_ = &container.as<Container>();
  return container;
}

void OpenContainer::visitLeaves(const std::function<void(Word&)>& visit) {
  items_.forEachLeaf([&](PageNode& node) { visit(node.leaf->items.place()); });
}

Word OpenContainer::itemsOf(Leaf& leaf, Lookup lookup) const {
  if (lookup == Lookup::ToWrite) makeUnique(runtime(), leaf.items.place());
  return leaf.items.word();
}

// Arrays.

Value OpenArray::wrap(OpenArray* pages) {
  return pages->join(
      *pages, makePagedArray(pages->runtime(), pages->items_.type(), std::unique_ptr<ArrayPages>(pages)));
}

Value OpenArray::make(Pager& pager, const Type* type, const StoredContainer& stored) {
  return wrap(new OpenArray(pager, Encoding::Elements, type, stored));
}

Value OpenArray::copy() const { return wrap(new OpenArray(*this)); }

ElementPlace OpenArray::find(size_t index, Lookup lookup) {
  const bool hasLeaf = !path_.empty() && path_.back()->leaf && index >= leafStart_;
  const size_t leafEnd = hasLeaf ? leafStart_ + path_.back()->stored.count : 0;
  const bool isInLeaf = hasLeaf && (index < leafEnd || (index == leafEnd && index == length()));
  if (!isInLeaf) {
    leafStart_ = SIZE_MAX;  // In case loading aborts.
    leafStart_ = index - items_.descend(index, path_);
  }
  return {*toObject<Array>(itemsOf(*path_.back()->leaf, lookup)), index - leafStart_};
}

void OpenArray::noteResize(int change) noexcept {
  for (PageNode* node : path_) node->stored.count += change;
}

// Dictionaries.

OpenDictionary::OpenDictionary(Pager& pager, const Type* type, const StoredContainer& stored)
    : OpenContainer(pager, Encoding::Entries, type, stored),
      index_(std::make_shared<PageTree>(pager, Encoding::Index, type, stored.index, stored.count)) {}

Value OpenDictionary::wrap(OpenDictionary* pages, size_t length) {
  return pages->join(*pages, makePagedDictionary(pages->runtime(), pages->items_.type(),
                                                 std::unique_ptr<DictionaryPages>(pages), length));
}

Value OpenDictionary::make(Pager& pager, const Type* type, const StoredContainer& stored) {
  return wrap(new OpenDictionary(pager, type, stored), stored.count);
}

Value OpenDictionary::copy() const {
  return wrap(new OpenDictionary(*this), static_cast<const Dictionary&>(container()).length);
}

void OpenDictionary::forEachLeaf(const std::function<void(Word&)>& visit) {
  visitLeaves(visit);
  visit(added.place());
}

// Keys that share a fingerprint follow one another in the index, perhaps over several leaves.
OpenDictionary::Place OpenDictionary::locate(Word key) {
  const uint64_t fingerprint = fingerprintOf(runtime(), key, items_.type()->key);
  for (std::optional<Mark> from = Mark{fingerprint}; from && from->major == fingerprint;) {
    const PageTree::Found found = index_->seek(*from);
    const std::vector<Mark>& marks = found.node.leaf->marks;
    for (auto mark = std::ranges::lower_bound(marks, *from);
         mark != marks.end() && mark->major == fingerprint; ++mark) {
      Leaf& leaf = *items_.seek({mark->minor}).node.leaf;
      const auto& entries = leaf.items.as<Dictionary>();
      const Dictionary::Entry* entry = findWord(runtime(), entries, key);
      if (entry != nullptr && entry->isLive()) return {&leaf, static_cast<size_t>(entry - entries.entries)};
      runtime().meter.charge(1);
    }
    from = found.next;
  }
  return {};
}

Dictionary::Entry& OpenDictionary::entryIn(Place place, Lookup lookup) {
  return toObject<Dictionary>(itemsOf(*place.leaf, lookup))->entries[place.position];
}

Dictionary::Entry* OpenDictionary::findStored(Word key, Lookup lookup) {
  const Place place = locate(key);
  return place.leaf != nullptr ? &entryIn(place, lookup) : nullptr;
}

Word OpenDictionary::removeStored(Word key) {
  const Place place = locate(key);
  if (place.leaf == nullptr) return kAbsent;
  Dictionary::Entry& entry = entryIn(place, Lookup::ToWrite);
  place.leaf->removedAt.resize(place.leaf->marks.size());
  place.leaf->removedAt[place.position] = ++removals_;
  return std::exchange(entry.value, kAbsent);
}

bool OpenDictionary::advance(StoredPosition& position) {
  const bool isAtFront = position.number + 1 == firstLive_;
  for (std::optional<Mark> from = Mark{position.number + 1}; from && from->major < stored().nextNumber;) {
    const PageTree::Found found = items_.seek(*from);
    const Leaf& leaf = *found.node.leaf;
    auto at = static_cast<size_t>(std::ranges::lower_bound(leaf.marks, *from) - leaf.marks.begin());
    const auto wasRemoved = [&] {
      return leaf.removedAt[at] != 0 && leaf.removedAt[at] <= position.removals;
    };
    while (at < leaf.removedAt.size() && wasRemoved()) ++at;
    if (at < leaf.marks.size()) {
      if (leaf.marks[at].major >= stored().nextNumber || (found.next && leaf.marks[at] >= *found.next))
        refusePage(pager_.store(), found.node.stored.link.page,
                   "an entry has a number that does not belong in it");
      position.number = leaf.marks[at].major;
      if (isAtFront) firstLive_ = position.number;
      return true;
    }
    runtime().meter.charge(1);
    from = found.next;
  }
  if (isAtFront) firstLive_ = stored().nextNumber;
  return false;
}

const Dictionary::Entry* OpenDictionary::entryAt(const StoredPosition& position) {
  Leaf& leaf = *items_.seek({position.number}).node.leaf;
  const auto mark = std::ranges::lower_bound(leaf.marks, Mark{position.number});
  assert(mark != leaf.marks.end() && mark->major == position.number);
  return &entryIn({&leaf, static_cast<size_t>(mark - leaf.marks.begin())}, Lookup::ToRead);
}

}  // namespace cvm
