#include "host/ledger/memory_store.h"

#include <algorithm>

namespace cvm {
namespace {

size_t memoryOf(std::span<const Change> changes) {
  size_t total = 0;
  for (const auto& [key, bytes] : changes)
    total += bytes.empty() ? 0 : sizeof(Change) + key.name.size() + bytes.size();
  return total;
}

}  // namespace

void MemoryStore::commit(std::span<Change> changes) {
  const size_t arriving = memoryOf(changes);
  if (versions_.empty()) {
    exchange(changes);
    bytesHeld_ += arriving - memoryOf(changes);
    return;
  }
  Version version{current_,
                  {std::make_move_iterator(changes.begin()), std::make_move_iterator(changes.end())}};
  if (versions_.size() == versions_.capacity()) versions_.reserve(2 * versions_.size());
  exchange(version.otherSide);
  versions_.push_back(std::move(version));
  current_ = versions_.size() - 1;
  bytesHeld_ += arriving + sizeof(Version) + changes.size() * sizeof(Change);
}

// All memory is claimed before anything changes, so that running out of it changes nothing.
void MemoryStore::exchange(std::span<Change> changes) {
  for (Change& change : changes) accounts_.findOrAdd(change.key.address).makeRoom(change);
  for (const Change& change : changes) accounts_.findOrAdd(change.key.address).makePlace(change.key);
  for (Change& change : changes) accounts_.findOrAdd(change.key.address).exchange(change);
}

std::string MemoryStore::read(const RecordKey& key) {
  return std::string(accounts_.at(key.address).find(key));
}

std::vector<std::string> MemoryStore::names(const RecordKey& prefix) {
  std::vector<std::string> names;
  accounts_.at(prefix.address).forEachFrom(prefix, [&](const RecordKey& key) {
    if (key.startsWith(prefix)) names.emplace_back(key.name);
    return key.startsWith(prefix);
  });
  return names;
}

std::optional<std::string> MemoryStore::firstName(const RecordKey& from) {
  std::optional<std::string> first;
  accounts_.at(from.address).forEachFrom(from, [&](const RecordKey& key) {
    if (key.domain == from.domain) first = key.name;
    return false;
  });
  return first;
}

std::vector<uint64_t> MemoryStore::addresses() {
  std::vector<uint64_t> addresses;
  for (const auto& [address, account] : accounts_.entries()) {
    if (account.bytesUsed() != 0) addresses.push_back(address);
  }
  std::sort(addresses.begin(), addresses.end());
  return addresses;
}

uint64_t MemoryStore::bytesUsed(uint64_t address) { return accounts_.at(address).bytesUsed(); }

MemoryStore::Snapshot MemoryStore::snapshot() {
  if (versions_.empty()) versions_.emplace_back();
  return current_;
}

void MemoryStore::keepVersions(size_t count) {
  for (; versions_.size() > count; versions_.pop_back()) {
    const std::vector<Change>& undone = versions_.back().otherSide;
    bytesHeld_ -= memoryOf(undone) + sizeof(Version) + undone.size() * sizeof(Change);
  }
}

void MemoryStore::restore(Snapshot target) {
  std::vector<Snapshot> toRedo;
  while (current_ != target) {
    if (current_ > target) {
      exchange(versions_[current_].otherSide);
      current_ = versions_[current_].parent;
    } else {
      toRedo.push_back(target);
      target = versions_.at(target).parent;
    }
  }
  for (; !toRedo.empty(); toRedo.pop_back()) {
    exchange(versions_[toRedo.back()].otherSide);
    current_ = toRedo.back();
  }
}

}  // namespace cvm
