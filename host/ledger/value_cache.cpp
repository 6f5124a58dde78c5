#include "host/ledger/value_cache.h"

#include <xxhash.h>

namespace cvm {

namespace {

/// Never zero, which marks an empty place.
uint32_t cacheHash(std::string_view bytes, uint64_t seed = 0) {
  return static_cast<uint32_t>(XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed)) | 1U << 31;
}

}  // namespace

bool ValueCache::noteUse(const RecordKey& key) {
  const uint32_t hash = cacheHash(key.name, key.address << 8 | static_cast<uint8_t>(key.domain));
  if (std::exchange(recentKeys_[hash % kPlaces], hash) != hash) return false;
  entries_.resize(kPlaces);
  return true;
}

std::optional<ValueCache::Entry> ValueCache::take(std::string_view bytes) {
  const uint32_t hash = cacheHash(bytes);
  if (hashes_[hash % kPlaces] != hash || entries_[hash % kPlaces].bytes != bytes) return std::nullopt;
  hashes_[hash % kPlaces] = 0;
  bytes_ -= bytes.size();
  return std::exchange(entries_[hash % kPlaces], {});
}

void ValueCache::keep(Entry entry) noexcept {
  if (entries_.empty() || entry.bytes.size() > kMostBytes / 8) return;
  if (bytes_ > kMostBytes) clear();
  const uint32_t hash = cacheHash(entry.bytes);
  hashes_[hash % kPlaces] = hash;
  Entry& place = entries_[hash % kPlaces];
  bytes_ += entry.bytes.size() - place.bytes.size();
  place = std::move(entry);
}

void ValueCache::clear() noexcept {
  if (std::exchange(bytes_, 0) == 0) return;
  hashes_ = {};
  for (Entry& entry : entries_) entry = {};
}

}  // namespace cvm
