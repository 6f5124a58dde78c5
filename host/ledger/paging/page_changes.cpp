// A page links only to older ones. Going from the newest down, its count is therefore final when it is
// reached.
#include "host/ledger/paging/page_changes.h"

#include "host/ledger/paging/pager.h"
#include "runtime/abort.h"

namespace cvm {
namespace {

constexpr RecordKey kPageCountKey{0, Domain::Chain, "pages"};

/// The number that a record holds, or `otherwise` if there is none.
uint64_t storedNumber(Store& store, const RecordKey& key, uint64_t otherwise, uint64_t page) try {
  const std::string bytes = store.read(key);
  const uint64_t number = bytes.empty() ? otherwise : RecordReader(bytes).number();
  if (number > kLargestPageNumber) throw MalformedRecord("a count of pages is too large");
  return number;
} catch (const MalformedRecord& problem) {
  refusePage(store, page, problem.what());
}

Change numberChange(const RecordKey& key, uint64_t number) {
  Change change{OwnedKey(key), {}};
  appendNumber(change.bytes, number);
  return change;
}

}  // namespace

PageLink PageChanges::add(std::string page) {
  heap_.require(addedBytes_ += page.size());
  if (added_.empty()) firstAdded_ = storedNumber(store_, kPageCountKey, 0, 0) + 1;
  const PageLink link{firstAdded_ + added_.size(), 0};
  const RecordHead head = headOf(page);
  for (const PageLink& child : head.links) {
    if (child.page >= link.page) refusePage(store_, child.page, "it was never given out");
  }
  if (link.page > kLargestPageNumber)
    raise(AbortCode::MemoryLimit, "the ledger has used up its page numbers");
  return {link.page, added_.emplace_back(std::move(page)).size() + head.linkedWeight};
}

void PageChanges::countLinks(std::string_view record, int64_t change) {
  for (const PageLink& link : headOf(record).links) holderChanges_[link.page] += change;
}

void PageChanges::noteRecord(std::string_view before, std::string_view after) {
  countLinks(before, -1);
  countLinks(after, 1);
}

void PageChanges::finish(std::vector<Change>& changes) {
  if (!added_.empty()) changes.push_back(numberChange(kPageCountKey, firstAdded_ + added_.size() - 1));
  for (uint64_t previous = UINT64_MAX; !holderChanges_.empty();) {
    const auto [page, change] = *holderChanges_.rbegin();
    holderChanges_.erase(page);
    if (page >= previous) refusePage(store_, previous, "it closes a cycle of pages");
    previous = page;
    if (change != 0) settle(page, change, changes);
  }
}

void PageChanges::settle(uint64_t page, int64_t change, std::vector<Change>& changes) {
  const std::string name = orderedNumber(page);
  const RecordKey pageKey{0, Domain::Page, name};
  const RecordKey holdersKey{0, Domain::PageHolders, name};
  const bool isNew = !added_.empty() && page >= firstAdded_ && page - firstAdded_ < added_.size();
  const auto before = static_cast<int64_t>(isNew ? 0 : storedNumber(store_, holdersKey, 1, page));
  const int64_t after = before + change;
  if (after < 0) refusePage(store_, page, "it has more holders than it counts");

  if (after > 1) changes.push_back(numberChange(holdersKey, static_cast<uint64_t>(after)));
  if (after <= 1 && before > 1) changes.push_back({OwnedKey(holdersKey), {}});
  if (isNew) {
    countLinks(added_[page - firstAdded_], 1);
    changes.push_back({OwnedKey(pageKey), std::move(added_[page - firstAdded_])});
  } else if (after == 0) {
    countLinks(store_.read(pageKey), -1);
    changes.push_back({OwnedKey(pageKey), {}});
  }
}

void auditPages(Store& store) {
  std::map<uint64_t, uint64_t> holders;
  for (const uint64_t address : store.addresses()) {
    for (const Domain domain : {Domain::Storage, Domain::Contract}) {
      for (const std::string& name : store.names({address, domain, {}})) {
        for (const PageLink& link : headOf(store.read({address, domain, name})).links) ++holders[link.page];
      }
    }
  }
  const std::vector<std::string> names = store.names({0, Domain::Page, {}});
  size_t sharedCount = 0;
  for (auto name = names.rbegin(); name != names.rend(); ++name) {
    const uint64_t page = trailingNumber(*name);
    const auto counted = holders.extract(page);
    if (counted.empty()) refusePage(store, page, "nothing links to it");
    if (counted.mapped() != storedNumber(store, {0, Domain::PageHolders, *name}, 1, page))
      refusePage(store, page, "it does not have the holders that it counts");
    sharedCount += counted.mapped() > 1 ? 1 : 0;
    for (const PageLink& link : headOf(store.read({0, Domain::Page, *name})).links) {
      if (link.page >= page) refusePage(store, page, "it closes a cycle of pages");
      ++holders[link.page];
    }
  }
  if (!holders.empty()) refusePage(store, holders.begin()->first, "it is missing");
  if (sharedCount != store.names({0, Domain::PageHolders, {}}).size())
    refusePage(store, 0, "the holders of a page that is gone are still counted");
}

}  // namespace cvm
