// The records that the current run has touched, over the store that holds the rest.
//
// A value is decoded when it is first needed, and then lives on the heap under a root reference, through
// which the program changes it in place. Its imprint tells later whether it did. Nothing reaches the store
// before `collectChanges`, so undoing a run is only a matter of forgetting its values.
#pragma once

#include <functional>
#include <map>
#include <memory_resource>
#include <unordered_map>

#include "host/ledger/paging/pager.h"
#include "host/ledger/value_cache.h"
#include "host/ledger/value_encoder.h"
#include "runtime/reference.h"
#include "stdlib/account/account_host.h"

namespace cvm {

class RecordWriter;

/// How long a program can hold what it has read from the ledger, which says when pages must be loaded.
enum class Holding : uint8_t {
  ForTheRun,
  AcrossRuns,     // As in a session. What it still holds is loaded when a run ends.
  AcrossCommits,  // Another engine commits in the middle of the run, as under a test. All is loaded at once.
};

class WorkingSet final : public AccountRecords, public StorageResolver {
 public:
  class Glance;

  WorkingSet(Store& store, StoredTypes& types, PageSizes sizes)
      : store_(store), types_(types), sizes_(sizes), pager_(store, types) {}

  void setHolding(Holding holding) { holding_ = holding; }

  /// Values can be used from `begin` until `collectChanges` or `end`.
  void begin(Runtime& runtime);
  /// Aborts if a value cannot be stored.
  void collectChanges(std::vector<Change>& changes);
  /// Aborts if a value that was saved under a path could not be stored. Scripts end with this.
  void requireStorable();
  /// Returns false if a value that the program still holds has lost its contents, for want of memory.
  bool end() noexcept;
  /// Drops every Value, because the machine is about to be destroyed.
  void forgetMachine() noexcept;
  /// Looks again for the records that were not there, which another engine may have added to the store.
  void forgetAbsences();

  /// The records that a run has touched, with aliases of their values.
  struct SavedRecord {
    OwnedKey key;
    std::string stored;
    std::string written;
    bool isLive;
    Value root;
  };
  using Saved = std::vector<SavedRecord>;
  Saved save() const;
  /// Goes back to those, each with the root that `rootFor` gives for its own. Only under
  /// `Holding::AcrossCommits`, where no value has pages.
  void restore(const Saved& saved, const std::function<Value(Word)>& rootFor);

  /// For the domains that hold plain bytes. Empty bytes are no record. Reading needs no run.
  std::string readBytes(const RecordKey& key);
  void writeBytes(const RecordKey& key, std::string bytes);

  /// Removes a value without loading it.
  void discard(const RecordKey& key);

  bool contains(const RecordKey& key) override;
  Reference* find(const RecordKey& key) override;
  const Type* typeAt(const RecordKey& key) override;
  void put(const RecordKey& key, Value value) override;
  std::optional<Value> take(const RecordKey& key) override;
  std::span<const RecordKey> changedKeys() const override { return changedKeys_; }
  std::vector<std::string> names(const RecordKey& prefix) override;
  std::optional<std::string> nextName(const RecordKey& prefix,
                                      const std::optional<std::string>& after) override;
  uint64_t bytesUsed(uint64_t address) override;

  Reference& resolve(const Reference& storageReference) override;

 private:
  struct Slot {
    explicit Slot(std::string bytes) : stored(std::move(bytes)) {}

    std::string stored;  // What the store holds.
    /// Whether `root` or `written`, by the domain, is the record now, rather than `stored`.
    bool isLive = false;
    bool wasPut = false;
    bool isWorthKeeping = false;  // In the cache.
    bool isWatched = false;       // It may have changed since `bytesUsed` last looked.
    Value root = Value::nil();
    std::optional<Imprint> imprint;        // Of the value as `stored` gave it, while that is the root's.
    std::string written;                   // Also a changed value's record, once that has been collected.
    const Type* knownSupertype = nullptr;  // Of the value, to spare storage references the check.
    uint64_t growth = 0;  // Since it was stored, as `bytesUsed` last saw it. It may wrap around.

    bool isEmpty() const { return isLive ? root.isNil() && written.empty() : stored.empty(); }
    Word value() const { return root.as<Reference>().target; }
  };
  using Slots = std::pmr::map<OwnedKey, Slot, KeyOrder>;
  using Touched = Slots::value_type;

  static constexpr size_t kUsualSlots = 32;

  /// What is known of the size of an account whose `storage.used` has been read.
  struct Usage {
    std::optional<uint64_t> stored;
    uint64_t growth = 0;
    std::vector<Touched*> watched;
  };

  Touched& recordOf(const RecordKey& key);
  /// For a record that may be changed from now on.
  Slot& watch(Touched& record);
  Touched& load(const RecordKey& key);
  void decode(const RecordKey& key, Slot& slot);
  void setRoot(Slot& slot, uint64_t address, Value value);
  /// What the store would hold if the run ended now; valid until the next call.
  std::string_view currentBytes(RecordWriter& writer, const Touched& record);
  /// Calls `read`, and names the record in whatever goes wrong.
  template <class Read>
  auto readRecord(const RecordKey& key, Read read);

  void releaseSlots() noexcept;
  void clearSlots() noexcept;
  void offerToCache(Slot& slot) noexcept;

  Store& store_;
  StoredTypes& types_;
  PageSizes sizes_;
  Holding holding_ = Holding::ForTheRun;
  Runtime* runtime_ = nullptr;
  Pager pager_;
  ValueEncoder encoder_;
  ValueCache cache_;
  size_t replacedTypes_ = 0;  // When the cache was last known to suit the types.

  // Of the run.
  std::array<std::byte, kUsualSlots * sizeof(Touched)> usualMemory_{};
  std::pmr::monotonic_buffer_resource slotMemory_{usualMemory_.data(), usualMemory_.size()};
  Slots slots_{&slotMemory_};
  std::vector<RecordKey> changedKeys_;
  std::vector<Touched*> newlyWatched_;
  std::unordered_map<uint64_t, Usage> usage_;
};

}  // namespace cvm
