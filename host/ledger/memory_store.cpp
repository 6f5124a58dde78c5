#include "host/ledger/memory_store.h"

#include <algorithm>

namespace cvm {

void MemoryStore::commit(std::span<const Change> changes) {
  if (versions_.empty()) return apply(changes);
  Version version{current_, {}, {changes.begin(), changes.end()}};
  for (const Change& change : changes) version.undo.push_back({change.key, read(change.key)});
  versions_.push_back(std::move(version));
  apply(changes);
  current_ = versions_.size() - 1;
}

// All memory is claimed before anything changes, so that running out of it changes nothing.
void MemoryStore::apply(std::span<const Change> changes) {
  std::vector<std::pair<Records*, Records::iterator>> places;
  places.reserve(changes.size());
  for (const Change& change : changes) {
    Records& records = accounts_[change.key.address];
    const auto place = records.try_emplace(change.key).first;
    place->second.reserve(change.bytes.size());
    places.emplace_back(&records, place);
  }
  for (size_t index = 0; index < changes.size(); ++index) {
    const auto [records, place] = places[index];
    if (changes[index].bytes.empty()) {
      records->erase(place);
    } else {
      place->second = changes[index].bytes;
    }
  }
}

const MemoryStore::Records& MemoryStore::recordsOf(uint64_t address) const {
  const auto found = accounts_.find(address);
  return found == accounts_.end() ? none_ : found->second;
}

std::string MemoryStore::read(const RecordKey& key) {
  const Records& records = recordsOf(key.address);
  const auto found = records.find(key);
  return found == records.end() ? std::string() : found->second;
}

std::vector<std::string> MemoryStore::names(const RecordKey& prefix) {
  const Records& records = recordsOf(prefix.address);
  std::vector<std::string> names;
  for (auto record = records.lower_bound(prefix);
       record != records.end() && RecordKey(record->first).startsWith(prefix); ++record) {
    if (!record->second.empty()) names.push_back(record->first.name);
  }
  return names;
}

std::vector<uint64_t> MemoryStore::addresses() {
  std::vector<uint64_t> addresses;
  for (const auto& [address, records] : accounts_) {
    if (bytesUsed(address) != 0) addresses.push_back(address);
  }
  std::sort(addresses.begin(), addresses.end());
  return addresses;
}

uint64_t MemoryStore::bytesUsed(uint64_t address) {
  uint64_t total = 0;
  for (const auto& [key, bytes] : recordsOf(address)) total += footprintOf(key.name, bytes);
  return total;
}

MemoryStore::Snapshot MemoryStore::snapshot() {
  if (versions_.empty()) versions_.emplace_back();
  return current_;
}

void MemoryStore::restore(Snapshot target) {
  std::vector<Snapshot> toRedo;
  while (current_ != target) {
    if (current_ > target) {
      apply(versions_[current_].undo);
      current_ = versions_[current_].parent;
    } else {
      toRedo.push_back(target);
      target = versions_.at(target).parent;
    }
  }
  for (; !toRedo.empty(); toRedo.pop_back()) {
    apply(versions_[toRedo.back()].redo);
    current_ = toRedo.back();
  }
}

}  // namespace cvm
