// Where a ledger's records rest between runs: a sorted map from keys to bytes, changed atomically.
// No record is empty, so empty bytes stand for none. Any function may throw FileError.
#pragma once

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
  /// As `<`. Names are short and mostly differ early, so a loop is quicker here than a call of `memcmp`.
  bool operator()(const RecordKey& left, const RecordKey& right) const {
    if (left.address != right.address) return left.address < right.address;
    if (left.domain != right.domain) return left.domain < right.domain;
    const size_t shared = std::min(left.name.size(), right.name.size());
    size_t at = 0;
    while (at + sizeof(uint64_t) <= shared &&
           std::memcmp(&left.name[at], &right.name[at], sizeof(uint64_t)) == 0)
      at += sizeof(uint64_t);
    while (at < shared && left.name[at] == right.name[at]) ++at;
    if (at == shared) return left.name.size() < right.name.size();
    return static_cast<uint8_t>(left.name[at]) < static_cast<uint8_t>(right.name[at]);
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
