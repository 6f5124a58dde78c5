// Where a ledger's records rest between runs: a sorted map from keys to bytes, changed atomically.
// No record is empty, so empty bytes stand for none. Any function may throw FileError.
#pragma once

#include <span>
#include <string>
#include <vector>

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
  bool operator()(const RecordKey& left, const RecordKey& right) const { return left < right; }
};

struct Change {
  OwnedKey key;
  std::string bytes;
};

/// What a record adds to its account's `storage.used`.
inline uint64_t footprintOf(std::string_view name, std::string_view bytes) {
  return bytes.empty() ? 0 : name.size() + bytes.size();
}

class Store {
 public:
  enum class Intent : uint8_t { Read, Write };

  virtual ~Store() = default;

  /// Until `commit` or `end`, no one else changes the store. Reading is also allowed outside of this.
  virtual void begin(Intent intent) = 0;
  /// Makes all of the changes or none. Once it returns they are as durable as the store is.
  virtual void commit(std::span<const Change> changes) = 0;
  virtual void end() noexcept = 0;

  virtual std::string read(const RecordKey& key) = 0;
  /// The names that start with `prefix.name`, in order.
  virtual std::vector<std::string> names(const RecordKey& prefix) = 0;
  /// Those that have records, in order.
  virtual std::vector<uint64_t> addresses() = 0;
  virtual uint64_t bytesUsed(uint64_t address) = 0;

  /// Reads everything, to find damage that ordinary use has not come across.
  virtual void verify() = 0;
  /// What messages call it.
  virtual std::string name() const = 0;
};

}  // namespace cvm
