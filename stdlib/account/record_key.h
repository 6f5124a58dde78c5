// The names under which a ledger keeps things. State files hold these numbers, so they never change.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

namespace cvm {

/// What a record holds, and how it is named; docs/ledger.md has the details.
enum class Domain : uint8_t {
  // Encoded values.
  Storage = 1,          // By the identifier of a storage path.
  Public = 2,           // A capability, by the identifier of a public path.
  Inbox = 3,            // `[recipient, capability]`, by name.
  Controller = 4,       // A capability controller, by id.
  ControllerIndex = 5,  // Void, by a controller's target and then its id.
  Key = 6,              // An `AccountKey`, by index.
  Counter = 7,          // A `UInt64`, by what it counts.
  Contract = 8,         // A contract's value, by its type's identifier.
  // Plain bytes.
  Code = 9,            // A contract's source, by name.
  ContractIndex = 10,  // At address zero: its rule of access, by a contract's name and then its address.
  Chain = 11,          // At address zero: the chain's counters and its recent blocks.
  Page = 12,           // At address zero: a part of a large container, by its number.
  PageHolders = 13,    // At address zero: how many links there are to a page that has several.
  Usage = 14,          // In a state file only: the account's `storage.used`.
};

constexpr bool holdsValues(Domain domain) { return domain <= Domain::Contract; }
constexpr bool mayHavePages(Domain domain) { return domain == Domain::Storage || domain == Domain::Contract; }

struct RecordKey {
  uint64_t address;
  Domain domain;
  std::string_view name;

  auto operator<=>(const RecordKey&) const = default;

  bool startsWith(const RecordKey& prefix) const {
    return address == prefix.address && domain == prefix.domain && name.starts_with(prefix.name);
  }
};

constexpr size_t kOrderedNumberSize = sizeof(uint64_t);

/// A number as big-endian bytes, so that names sort as their numbers do.
inline std::string orderedNumber(uint64_t number) {
  std::string bytes(kOrderedNumberSize, '\0');
  for (size_t index = kOrderedNumberSize; index-- > 0; number >>= 8) bytes[index] = static_cast<char>(number);
  return bytes;
}

/// The number in the last `kOrderedNumberSize` bytes.
inline uint64_t trailingNumber(std::string_view bytes) {
  uint64_t number = 0;
  for (const char byte : bytes) number = number << 8 | static_cast<uint8_t>(byte);
  return number;
}

}  // namespace cvm
