// The records that the current run has touched, over the store that holds the rest.
//
// A value is decoded when it is first needed, and then lives on the heap under a root reference, through
// which the program changes it in place. Nothing reaches the store until `collectChanges` encodes the values
// again and finds those whose bytes differ, so undoing a run is only a matter of forgetting them.
#pragma once

#include <map>

#include "host/ledger/store.h"
#include "host/ledger/value_decoder.h"
#include "host/ledger/value_encoder.h"
#include "stdlib/account/account_host.h"

namespace cvm {

class WorkingSet final : public AccountRecords, public StorageResolver {
 public:
  WorkingSet(Store& store, StoredTypes& types) : store_(store), types_(types) {}

  /// Values can be used from `begin` until `clear`.
  void begin(Runtime& runtime);
  /// Aborts if a value cannot be stored.
  void collectChanges(std::vector<Change>& changes);
  /// Aborts if a value that was saved under a path could not be stored. Scripts end with this.
  void requireStorable();
  void clear() noexcept;
  /// Looks again for the records that were not there, which another engine may have added to the store.
  void forgetAbsences();

  /// For the domains that hold plain bytes. Empty bytes are no record. Reading needs no run.
  std::string readBytes(const RecordKey& key);
  void writeBytes(const RecordKey& key, std::string bytes);

  /// Removes a value without loading it.
  void discard(const RecordKey& key);

  bool contains(const RecordKey& key) override;
  Reference* find(const RecordKey& key) override;
  const Type* typeAt(const RecordKey& key) override;
  bool isBroken(const Type* type) const override { return types_.missingPart(type) != nullptr; }
  void put(const RecordKey& key, Value value) override;
  std::optional<Value> take(const RecordKey& key) override;
  uint64_t changeCount() const override { return changeCount_; }
  std::vector<std::string> names(const RecordKey& prefix) override;
  uint64_t bytesUsed(uint64_t address) override;

  Reference& resolve(const Reference& storageReference) override;

 private:
  struct Slot {
    std::string stored;  // What the store holds.
    /// Whether `root` or `written`, by the domain, is the record now, rather than `stored`.
    bool isLive = false;
    bool wasPut = false;
    Value root = Value::nil();
    std::string written;
    const Type* knownSupertype = nullptr;  // Of the value, to spare storage references the check.

    bool isEmpty() const { return isLive ? root.isNil() && written.empty() : stored.empty(); }
  };

  Slot& slotOf(const RecordKey& key);
  Slot& load(const RecordKey& key);
  void setRoot(Slot& slot, uint64_t address, Value value);
  /// What the store would hold if the run ended now; valid until the next call.
  std::string_view currentBytes(const RecordKey& key, const Slot& slot);
  /// Calls `read`, and names the record in whatever goes wrong.
  template <class Read>
  auto readRecord(const RecordKey& key, Read read);

  Store& store_;
  StoredTypes& types_;
  Runtime* runtime_ = nullptr;
  std::map<OwnedKey, Slot, KeyOrder> slots_;
  ValueEncoder encoder_;
  uint64_t changeCount_ = 0;
};

}  // namespace cvm
