// The ledger: the environment of an engine, and the host of its machine. It joins a store, the records that
// a run touches, the chain, the contracts and the search for imports, and makes each run all or nothing.
#pragma once

#include "host/imports/import_search.h"
#include "host/ledger/chain_state.h"
#include "host/ledger/contracts.h"

namespace cvm {

/// The ledger in a file, or an empty one in memory if `path` is empty. `interrupt` ends waits for the file.
std::unique_ptr<Store> openStore(const std::string& path, const std::atomic<bool>* interrupt,
                                 MigrationObserver observer = {});

class Ledger final : public Environment, public AccountHost, private ContractIndex {
 public:
  Ledger(Engine& engine, const EnvironmentOptions& options);

  static Ledger& of(Engine& engine) { return engine.environment().ledger(); }

  /// `hooks` must live for as long as the ledger is used.
  void setHooks(LedgerHooks& hooks) { hooks_ = &hooks; }
  LedgerHooks& hooks() { return *hooks_; }
  /// A MemoryStore unless the options name a file. Between runs it may be restored to a snapshot.
  Store& store() { return *store_; }
  DeployedPrograms& programs() { return programs_; }
  ImportSearch& imports() { return imports_; }

  bool isRunning() const { return running_.has_value(); }
  // These three only between runs.
  BlockHeader latestBlock();
  /// Changes whenever any deployed code does.
  uint64_t codeStamp();
  /// Adds a block, which holds the transactions that are in none yet.
  void sealBlock();

  Host& host() override { return *this; }
  Ledger& ledger() override { return *this; }
  Result findImport(const ImportDecl& declaration, std::string_view name, const Program& importer) override;
  Program* findDeployed(std::string_view name) override;
  std::string adviceOnMissing(std::string_view name) override;
  std::optional<Result> findDeployedFor(std::string_view contract, std::string_view location,
                                        const std::string& importerPath) override;
  void begin(RunKind kind) override;
  void commit() override;
  void rollback() noexcept override;
  Value signer(uint64_t address) override;
  void releaseValues() noexcept override;

  void log(std::string_view line) override { engine_.log(line); }
  void emit(const Value& event) override {
    if (!hooks_->isSupplying()) engine_.emit(event);
  }
  uint64_t& uuidCount() override { return chain_.uuidCount(); }
  Value loadContract(const Type* contract) override { return contracts_.load(contract); }
  const Type* loadType(std::string_view id) override { return programs_.loadType(id); }

  WorkingSet& records() override { return records_; }
  Contracts& contracts() override { return contracts_; }
  ChainState& chain() override { return chain_; }
  void requireTransaction(std::string_view action) const override;
  uint64_t createAccount(uint64_t payer) override;
  uint64_t balanceOf(uint64_t address) override { return hooks_->balanceOf(address); }
  TestBackend* testBackend() override { return hooks_->testBackend(); }

 private:
  Result findAtAddress(uint64_t address, std::string_view contract) override;
  std::vector<uint64_t> holdersOf(std::string_view contract) override {
    return programs_.addressesOf(contract);
  }
  std::string ledgerName() const override { return store_->name(); }

  /// Catches up with whatever has changed the store since it was last looked at.
  void refresh(bool extendsChain);
  void endRun() noexcept;

  Engine& engine_;
  std::unique_ptr<LedgerHooks> ownHooks_;
  LedgerHooks* hooks_ = ownHooks_.get();
  std::shared_ptr<Store> store_;
  ChainState chain_;
  DeployedPrograms programs_;
  WorkingSet records_;
  Contracts contracts_;
  ImportSearch imports_;
  std::optional<RunKind> running_;
  std::vector<Change> changes_;
};

}  // namespace cvm
