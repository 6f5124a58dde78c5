// A store in memory, which can go back to any state of which a snapshot was taken.
//
// From the first snapshot on, each commit is kept as a node of a tree of versions. A snapshot is just a
// node, and restoring one undoes and redoes the commits on the way to it.
#pragma once

#include <map>
#include <unordered_map>

#include "host/ledger/store.h"

namespace cvm {

class MemoryStore final : public Store {
 public:
  using Snapshot = size_t;

  void begin(Intent /*intent*/) override {}
  void commit(std::span<const Change> changes) override;
  void end() noexcept override {}

  std::string read(const RecordKey& key) override;
  std::vector<std::string> names(const RecordKey& prefix) override;
  std::vector<uint64_t> addresses() override;
  uint64_t bytesUsed(uint64_t address) override;

  void verify() override {}
  std::string name() const override { return "the ledger in memory"; }

  /// Both only between runs. A snapshot stays valid whatever is restored or committed later.
  Snapshot snapshot();
  void restore(Snapshot target);

 private:
  /// A failed commit may leave empty records here, which count as none.
  using Records = std::map<OwnedKey, std::string, KeyOrder>;

  struct Version {
    Snapshot parent = 0;  // Always an earlier one.
    std::vector<Change> undo;
    std::vector<Change> redo;
  };

  const Records& recordsOf(uint64_t address) const;
  void apply(std::span<const Change> changes);

  /// By address first, so that the time to find a record does not grow with the number of accounts.
  std::unordered_map<uint64_t, Records> accounts_;
  Records none_;
  std::vector<Version> versions_;
  Snapshot current_ = 0;
};

}  // namespace cvm
