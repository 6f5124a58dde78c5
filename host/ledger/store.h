// Where a ledger's records rest between runs: a sorted map from keys to bytes, changed atomically.
// No record is empty, so empty bytes stand for none. Any function may throw FileError.
#pragma once

#include <endian.h>

#include <algorithm>
#include <cstring>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "host/ledger/record_format.h"
#include "stdlib/account/record_key.h"

namespace cvm {

/// A RecordKey that owns its name.
struct OwnedKey {
  explicit OwnedKey(const RecordKey& key) : address(key.address), domain(key.domain), name(key.name) {}
  operator RecordKey() const { return {address, domain, name}; }  // NOLINT(google-explicit-constructor)

  uint64_t address;
  Domain domain;
  std::string name;
};

struct KeyOrder {
  using is_transparent = void;
  /// As `<`. Names are short, so comparing them by words here is quicker than a call of `memcmp`.
  bool operator()(const RecordKey& left, const RecordKey& right) const {
    if (left.address != right.address) return left.address < right.address;
    if (left.domain != right.domain) return left.domain < right.domain;
    const size_t shared = std::min(left.name.size(), right.name.size());
    if (shared < sizeof(uint64_t)) {
      for (size_t at = 0; at < shared; ++at) {
        if (left.name[at] != right.name[at])
          return static_cast<uint8_t>(left.name[at]) < static_cast<uint8_t>(right.name[at]);
      }
      return left.name.size() < right.name.size();
    }
    // The last word may overlap the one before it, which is already known to be equal.
    const size_t last = shared - sizeof(uint64_t);
    for (size_t at = 0;; at = std::min(at + sizeof(uint64_t), last)) {
      if (wordAt(left.name, at) != wordAt(right.name, at))
        return wordAt(left.name, at) < wordAt(right.name, at);
      if (at == last) return left.name.size() < right.name.size();
    }
  }

 private:
  /// Eight bytes as a number that orders as they do.
  static uint64_t wordAt(std::string_view name, size_t at) {
    uint64_t word = 0;
    std::memcpy(&word, &name[at], sizeof(word));
    return be64toh(word);
  }
};

struct Change {
  OwnedKey key;
  std::string bytes;
};

/// What a record adds to its account's `storage.used`. A page counts for those that link to it.
inline uint64_t footprintOf(const RecordKey& key, std::string_view bytes) {
  if (bytes.empty() || key.domain >= Domain::Page) return 0;
  return key.name.size() + bytes.size() + (mayHavePages(key.domain) ? headOf(bytes).linkedWeight : 0);
}

class Store {
 public:
  enum class Intent : uint8_t { Read, Write };

  virtual ~Store() = default;

  /// Until `commit` or `end`, no one else changes the store. Reading is also allowed outside of this.
  virtual void begin(Intent intent) = 0;
  /// Makes all of the changes or none. Once it returns they are as durable as the store is. It may take
  /// their bytes.
  virtual void commit(std::span<Change> changes) = 0;
  virtual void end() noexcept = 0;

  virtual std::string read(const RecordKey& key) = 0;
  /// The names that start with `prefix.name`, in order.
  virtual std::vector<std::string> names(const RecordKey& prefix) = 0;
  /// The first in the same account and domain that does not come before `from.name`.
  virtual std::optional<std::string> firstName(const RecordKey& from) = 0;
  /// Those that have records, in order.
  virtual std::vector<uint64_t> addresses() = 0;
  /// The sum of `footprintOf` over its records.
  virtual uint64_t bytesUsed(uint64_t address) = 0;

  /// Reads everything, to find damage that ordinary use has not come across.
  virtual void verify() = 0;
  /// What messages call it.
  virtual std::string name() const = 0;
};

}  // namespace cvm
