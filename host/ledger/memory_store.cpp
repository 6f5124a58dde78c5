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
  places_.clear();
  for (const Change& change : changes) {
    Account& account = accounts_[change.key.address];
    places_.emplace_back(&account, account.records.try_emplace(change.key).first);
  }
  for (size_t index = 0; index < changes.size(); ++index) {
    const auto [account, place] = places_[index];
    auto& [key, bytes] = changes[index];
    account->bytesUsed += footprintOf(key, bytes) - footprintOf(key, place->second);
    place->second.swap(bytes);
    if (place->second.empty()) account->records.erase(place);
  }
}

const MemoryStore::Account& MemoryStore::accountAt(uint64_t address) const {
  const auto found = accounts_.find(address);
  return found == accounts_.end() ? none_ : found->second;
}

std::string MemoryStore::read(const RecordKey& key) {
  const auto& records = accountAt(key.address).records;
  const auto found = records.find(key);
  return found == records.end() ? std::string() : found->second;
}

std::vector<std::string> MemoryStore::names(const RecordKey& prefix) {
  const auto& records = accountAt(prefix.address).records;
  std::vector<std::string> names;
  for (auto record = records.lower_bound(prefix);
       record != records.end() && RecordKey(record->first).startsWith(prefix); ++record) {
    if (!record->second.empty()) names.push_back(record->first.name);
  }
  return names;
}

std::optional<std::string> MemoryStore::firstName(const RecordKey& from) {
  const auto& records = accountAt(from.address).records;
  const auto found = std::find_if(records.lower_bound(from), records.end(),
                                  [](const auto& record) { return !record.second.empty(); });
  if (found == records.end() || found->first.domain != from.domain) return std::nullopt;
  return found->first.name;
}

std::vector<uint64_t> MemoryStore::addresses() {
  std::vector<uint64_t> addresses;
  for (const auto& [address, account] : accounts_) {
    if (account.bytesUsed != 0) addresses.push_back(address);
  }
  std::sort(addresses.begin(), addresses.end());
  return addresses;
}

uint64_t MemoryStore::bytesUsed(uint64_t address) { return accountAt(address).bytesUsed; }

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
