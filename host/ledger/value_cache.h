// Values that a run has finished with, kept so that the next need not decode them again.
//
// A value is found by the bytes of its record, of which it is a pure function for as long as its types stay
// the same. So it does not matter which account it came from, or what has happened to the ledger since.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "host/ledger/imprint.h"

namespace cvm {

class ValueCache {
 public:
  struct Entry {
    std::string bytes;
    Value value;  // Nothing else holds it, or any container in it.
    Imprint imprint;
  };

  /// Removes the entry, so that the caller has the only way to its value.
  std::optional<Entry> take(std::string_view bytes);
  void keep(Entry entry) noexcept;
  void clear() noexcept;

 private:
  static constexpr size_t kPlaces = 1024;
  /// Of records. Their values are a few times larger, and count towards the limit on memory.
  static constexpr size_t kMostBytes = size_t{256} << 10;

  Entry& placeOf(std::string_view bytes);

  std::vector<Entry> entries_;  // Empty until the first `take`. Each record has one place, which it may lose.
  size_t bytes_ = 0;
};

}  // namespace cvm
