// What the account API needs from a ledger. The built-ins hold the rules of the API; the ledger holds the
// data, and makes each run all or nothing.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "stdlib/account/record_key.h"
#include "vm/host.h"

namespace cvm {

class TestBackend;

/// The values in all accounts, as the current run sees them. Each is of the kind that its Domain names.
class AccountRecords {
 public:
  virtual ~AccountRecords() = default;

  virtual bool contains(const RecordKey& key) = 0;
  /// The root reference through which the value is read and changed in place, or null.
  virtual Reference* find(const RecordKey& key) = 0;
  /// The value's type, found without loading the value, or null.
  virtual const Type* typeAt(const RecordKey& key) = 0;

  /// Replaces whatever was there. `value` is in any form, and has been transferred.
  virtual void put(const RecordKey& key, Value value) = 0;
  /// Removes a value and transfers it to the caller.
  virtual std::optional<Value> take(const RecordKey& key) = 0;
  /// Gains the key of each `put` and `take` of the run.
  virtual std::span<const RecordKey> changedKeys() const = 0;

  /// The names that start with `prefix.name`, in order.
  virtual std::vector<std::string> names(const RecordKey& prefix) = 0;
  /// The one of those that follows `after`, or the first. For a walk that may stop early.
  virtual std::optional<std::string> nextName(const RecordKey& prefix,
                                              const std::optional<std::string>& after) = 0;
  virtual uint64_t bytesUsed(uint64_t address) = 0;
};

/// The code in all accounts. An addition has effect at once; an update or a removal when the run ends.
class AccountContracts {
 public:
  /// Gives the initialiser's arguments for these parameter types, or aborts.
  using Arguments = std::function<std::vector<Value>(std::span<const Type* const>)>;

  virtual ~AccountContracts() = default;

  /// Empty if there is no such contract.
  virtual std::string codeOf(uint64_t address, std::string_view name) = 0;
  /// A reference to the contract, or nil if there is none or it is an interface.
  virtual Value borrow(uint64_t address, std::string_view name) = 0;
  /// The public types that a contract declares.
  virtual std::vector<const Type*> publicTypes(uint64_t address, std::string_view name) = 0;

  // Each of these emits its event, or aborts. An update that aborts has changed nothing.
  virtual void add(uint64_t address, std::string_view name, std::string_view code,
                   const Arguments& arguments) = 0;
  virtual void update(uint64_t address, std::string_view name, std::string_view code) = 0;
  virtual void remove(uint64_t address, std::string_view name) = 0;
};

struct BlockHeader {
  uint64_t height = 0;
  uint64_t timestamp = 0;  // In seconds since 1970.
};

/// The chain on which a run takes place.
class Chain {
 public:
  virtual ~Chain() = default;

  /// The block that a transaction will be part of; for a script, the latest.
  virtual BlockHeader currentBlock() = 0;
  virtual std::optional<BlockHeader> blockAt(uint64_t height) = 0;
  virtual uint32_t transactionIndex() = 0;
  virtual std::array<uint8_t, 32> nextRandomBytes() = 0;
};

class AccountHost : public Host {
 public:
  virtual AccountRecords& records() = 0;
  virtual AccountContracts& contracts() = 0;
  virtual Chain& chain() = 0;

  /// Aborts in a script. Flow lets one write to storage, and drops that, but not change accounts, keys or
  /// code. `action` completes "a script cannot".
  virtual void requireTransaction(std::string_view action) const = 0;

  /// Takes an unused address, and emits `flow.AccountCreated`.
  virtual uint64_t createAccount(uint64_t payer) = 0;
  /// The account's FLOW, as a raw `UFix64`.
  virtual uint64_t balanceOf(uint64_t address) = 0;
  /// Null unless the program is a test.
  virtual TestBackend* testBackend() = 0;
};

}  // namespace cvm
