// Values that a run has finished with, kept so that the next need not decode them again.
//
// A value is found by the bytes of its record, of which it is a pure function for as long as its types stay
// the same. So it does not matter which account it came from, or what has happened to the ledger since.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "host/ledger/imprint.h"
#include "stdlib/account/record_key.h"

namespace cvm {

class ValueCache {
 public:
  struct Entry {
    std::string bytes;
    Value value;  // Nothing else holds it, or any container in it.
    Imprint imprint;
  };

  /// Whether the record was also used a short while ago. Keeping those that were not would only push others
  /// out.
  bool noteUse(const RecordKey& key);

  /// Removes the entry, so that the caller has the only way to its value.
  std::optional<Entry> take(std::string_view bytes);
  void keep(Entry entry) noexcept;
  void clear() noexcept;

 private:
  static constexpr size_t kPlaces = 512;
  /// Of records. Their values are a few times larger, and count towards the limit on memory.
  static constexpr size_t kMostBytes = size_t{256} << 10;

  // Each record has one place, which it may lose to another. The hashes spare a miss the entries' memory.
  std::array<uint32_t, kPlaces> hashes_{};
  std::vector<Entry> entries_;  // Empty until a record is worth keeping.
  std::array<uint32_t, kPlaces> recentKeys_{};
  size_t bytes_ = 0;
};

}  // namespace cvm
