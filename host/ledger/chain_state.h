// The part of a ledger that belongs to no account: its blocks and its counters. They are read when a run
// begins, and kept only if it commits.
#pragma once

#include "host/ledger/ledger_hooks.h"
#include "host/ledger/store.h"
#include "stdlib/account/account_host.h"

namespace cvm {

class ChainState final : public Chain {
 public:
  /// How many blocks before the latest `getBlock` can give. As on Flow, older ones are forgotten.
  static constexpr uint64_t kRememberedBlocks = 1024;

  ChainState(Store& store, std::optional<uint64_t> seed) : store_(store), seed_(seed) {}

  /// `extendsChain` tells a transaction, which is in the next block, from a script.
  void load(LedgerHooks& hooks, bool extendsChain);
  void countTransaction() { ++record_.transactionIndex; }
  /// Makes the next block the latest.
  void seal(std::vector<Change>& changes);
  void save(std::vector<Change>& changes) const;

  uint64_t& uuidCount() { return record_.uuidCount; }
  /// The address after the one that this gave last, or at least `first`.
  uint64_t nextAddress(uint64_t first);
  uint64_t lastAddress() const { return record_.lastAddress; }

  /// Lets a script that is running see the blocks that another engine has added to the store.
  void followLatestBlock();

  /// Until the next call or run, makes the current block seem to be at this height.
  void pretendHeight(std::optional<uint64_t> height) { pretendedHeight_ = height; }

  /// Stands for all code in the ledger: two states with equal stamps have the same contracts.
  uint64_t codeStamp() const { return record_.codeStamp; }
  void noteCodeChange(const RecordKey& key, std::string_view code);

  BlockHeader currentBlock() override;
  std::optional<BlockHeader> blockAt(uint64_t height) override;
  uint32_t transactionIndex() override { return static_cast<uint32_t>(record_.transactionIndex); }
  std::array<uint8_t, 32> nextRandomBytes() override;

 private:
  struct Record {
    BlockHeader latest;
    uint64_t transactionIndex = 0;  // In the next block.
    uint64_t uuidCount = 0;
    uint64_t lastAddress = 0;
    uint64_t codeStamp = 0;
  };

  /// The numbers of the record with this name, if there is one.
  bool readNumbers(std::string_view name, std::initializer_list<uint64_t*> numbers);

  Store& store_;
  std::optional<uint64_t> seed_;  // If none was given, picked at the first draw.
  LedgerHooks* hooks_ = nullptr;
  Record record_;
  bool extendsChain_ = false;
  std::optional<uint64_t> pretendedHeight_;
  std::optional<uint64_t> nextTimestamp_;  // Once something has asked for it.
  uint64_t draws_ = 0;                     // Of random bytes, in this run.
};

}  // namespace cvm
