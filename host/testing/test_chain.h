// The chain of one test file: an engine, with the blocks, accounts and clock of `flow test`.
//
// Its machine may be replaced between any two runs, so results and events leave it as encoded records.
#pragma once

#include <deque>

#include "host/ledger/ledger.h"
#include "host/system/system_contracts.h"
#include "host/testing/block_clock.h"
#include "host/testing/call_trace.h"
#include "host/testing/chain_history.h"
#include "host/testing/contract_directory.h"
#include "stdlib/testing/test_backend.h"

namespace cvm {

class TestChain final : public TestChainControl, private LedgerHooks, private SystemContracts::Setting {
 public:
  /// Far more than Flow would allow, and yet an endless loop fails within a second or so.
  static constexpr uint64_t kDefaultComputation = 100'000'000;

  using Snapshots = std::map<std::string, ChainHistory::BlockId, std::less<>>;

  /// All of the chain at one moment, which unlike a snapshot may be in the middle of a block.
  struct Position {
    ChainHistory::BlockId latestBlock;
    ChainHistory::BlockId nextBlock;
    MemoryStore::Snapshot state;
    size_t versionCount;
    std::deque<ExportedValue> pendingEvents;
    std::deque<TestTransaction> queue;
    Snapshots snapshots;
    BlockClock clock;
    size_t logCount;
    size_t textBytes;
  };

  /// `trace` may be null.
  TestChain(const EngineOptions& options, ContractDirectory& directory, CallTrace* trace);

  Engine& engine() { return engine_; }
  const std::shared_ptr<MemoryStore>& store() { return store_; }
  /// `observer` is told whenever the latest block is another.
  void observeBlocks(std::function<void()> observer) { blockObserver_ = std::move(observer); }

  /// How a script or transaction is compiled. Equal texts are one program.
  SourceUnit unitOf(std::string_view code, ProgramKind kind) const;
  /// Sets `result` unless the script fails or gives Void.
  TestOutcome executeScript(Program& script, std::string arguments, std::optional<ExportedValue>& result);
  /// Adds or updates a contract, and commits a block.
  TestOutcome deploy(const DeployedName& name, const std::string& code, std::string arguments);
  /// How a trace names a script or transaction.
  static std::string titleOf(const SourceUnit& unit, const TestArguments& arguments);

  const ChainHistory& history() const { return history_; }
  std::vector<uint64_t> accounts();
  /// By all scripts and transactions so far, undone ones too.
  uint64_t computationUsed() const { return computationUsed_; }

  Position position();
  /// Goes back, and frees all that has been made since. Later positions are then of no use.
  void rewind(const Position& position);

  /// The contract if it is deployed or can be supplied, and otherwise the reason.
  Importer::Result findContract(const DeployedName& name);
  uint64_t readBalance(uint64_t address);
  std::string sourcePath(const DeployedName& name, std::string_view code) override;

  uint64_t createAccount() override;
  bool hasAccount(uint64_t address) override;
  void addTransaction(TestTransaction transaction) override;
  std::optional<TestOutcome> executeNextTransaction() override;
  void commitBlock() override;
  const std::vector<std::string>& logs() const override { return logs_; }
  void reset(uint64_t height) override;
  void createSnapshot(std::string_view name) override;
  void loadSnapshot(std::string_view name) override;
  void moveTime(int64_t seconds) override;
  void setTimeFrozen(bool isFrozen) override { isFrozen ? clock_.freeze() : clock_.unfreeze(); }

 private:
  /// Accounts up to this one exist from the start.
  static constexpr uint64_t kLastReadyAccount = 0x19;

  uint64_t now() override { return clock_.timeOfNextBlock(); }
  bool sealsEachTransaction() const override { return false; }
  uint64_t firstCreatedAddress() const override { return kLastReadyAccount + 1; }
  void accountCreated(uint64_t address, uint64_t /*payer*/) override { system_.openVault(address); }
  uint64_t balanceOf(uint64_t address) override { return system_.balanceOf(address); }
  std::optional<Importer::Result> findImport(const ImportDecl& declaration, std::string_view name,
                                             const Program& importer) override;
  void supplyContract(uint64_t address, std::string_view name) override { system_.supply({address, name}); }
  bool isSupplying() const override { return system_.isSupplying(); }

  std::string findSource(std::string_view name) override;
  std::vector<uint64_t> existingAccounts() override;
  void arrived(const SystemContract& contract) override;

  EngineOptions engineOptions(EngineOptions options);
  void log(std::string_view line);
  std::string encode(const Value& value);
  void startChain();

  /// Keeps the events of a run.
  TestOutcome conclude(const Report& report);
  TestOutcome transact(const std::function<void()>& work);
  TestOutcome execute(const TestTransaction& transaction, const SourceUnit& unit);
  /// Adds a line to the trace, if there is one.
  void note(const std::string& action);
  void runScheduledTransactions();
  void sealBlock();
  /// Drops all that has happened since.
  void returnTo(ChainHistory::BlockId block);
  /// Aborts if what the chain keeps, with its machine's heap, is beyond the memory limit.
  void requireRoom();

  ContractDirectory& directory_;
  CallTrace* trace_;
  std::shared_ptr<MemoryStore> store_ = std::make_shared<MemoryStore>();
  Engine engine_;
  Ledger& ledger_;
  SystemContracts system_;
  ValueEncoder encoder_{ValueEncoder::Purpose::Export};
  BlockClock clock_;
  ChainHistory history_;
  Snapshots snapshots_;
  bool hasNewSnapshots_ = false;  // Since the last `position` or `rewind`.
  std::deque<TestTransaction> queue_;
  std::vector<std::string> logs_;
  size_t textBytes_ = 0;  // Of the logs, the queue and the names of snapshots.
  uint64_t computationUsed_ = 0;
  std::function<void()> blockObserver_;
};

/// Gives `outcome` back, once the trace's entry says whether it is a failure.
TestOutcome concluded(const CallTrace::Scope& entry, TestOutcome outcome);

}  // namespace cvm
