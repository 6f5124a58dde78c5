// A store in memory, which can go back to any state of which a snapshot was taken.
//
// From the first snapshot on, each commit is kept as a node of a tree of versions. A snapshot is just a
// node, and restoring one undoes and redoes the commits on the way to it. A node holds each record that
// its commit changed only once: as it was before while the commit stands, and as it was after while it is
// undone.
#pragma once

#include "host/ledger/account_table.h"

namespace cvm {

class MemoryStore final : public Store {
 public:
  using Snapshot = size_t;

  void begin(Intent /*intent*/) override {}
  void commit(std::span<Change> changes) override;
  void end() noexcept override {}

  std::string read(const RecordKey& key) override;
  std::vector<std::string> names(const RecordKey& prefix) override;
  std::optional<std::string> firstName(const RecordKey& from) override;
  std::vector<uint64_t> addresses() override;
  uint64_t bytesUsed(uint64_t address) override;

  void verify() override {}
  std::string name() const override { return "the ledger in memory"; }

  /// Both only between runs. A snapshot stays valid whatever is restored or committed later.
  Snapshot snapshot();
  void restore(Snapshot target);
  size_t versionCount() const { return versions_.size(); }
  /// Frees the versions that came after there were this many. The current one must not be among them.
  void keepVersions(size_t count);
  /// Roughly, of the records and of all their versions.
  size_t bytesHeld() const { return bytesHeld_; }

 private:
  struct Version {
    Snapshot parent = 0;  // Always an earlier one.
    std::vector<Change> otherSide;
  };

  /// Exchanges the bytes of each change with those of its record.
  void exchange(std::span<Change> changes);

  AccountTable accounts_;
  std::vector<Version> versions_;
  Snapshot current_ = 0;
  size_t bytesHeld_ = 0;
};

}  // namespace cvm
