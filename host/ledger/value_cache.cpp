#include "host/ledger/value_cache.h"

#include <xxhash.h>

namespace cvm {

ValueCache::Entry& ValueCache::placeOf(std::string_view bytes) {
  return entries_[XXH3_64bits(bytes.data(), bytes.size()) % kPlaces];
}

std::optional<ValueCache::Entry> ValueCache::take(std::string_view bytes) {
  entries_.resize(kPlaces);
  Entry& entry = placeOf(bytes);
  if (entry.bytes != bytes) return std::nullopt;
  bytes_ -= bytes.size();
  return std::exchange(entry, {});
}

void ValueCache::keep(Entry entry) noexcept {
  if (entries_.empty() || entry.bytes.size() > kMostBytes / 8) return;
  if (bytes_ > kMostBytes) clear();
  Entry& place = placeOf(entry.bytes);
  bytes_ += entry.bytes.size() - place.bytes.size();
  place = std::move(entry);
}

void ValueCache::clear() noexcept {
  if (std::exchange(bytes_, 0) == 0) return;
  for (Entry& entry : entries_) entry = {};
}

}  // namespace cvm
