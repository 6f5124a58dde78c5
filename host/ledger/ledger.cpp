#include "host/ledger/ledger.h"

#include "host/ledger/memory_store.h"
#include "host/ledger/sqlite_store.h"
#include "host/support/joined.h"
#include "stdlib/account/account_values.h"

namespace cvm {

std::unique_ptr<Store> openStore(const std::string& path, const std::atomic<bool>* interrupt,
                                 MigrationObserver observer) {
  return path.empty() ? std::make_unique<MemoryStore>()
                      : openSqliteStore(path, interrupt, std::move(observer));
}

std::unique_ptr<Environment> openEnvironment(Engine& engine, const EnvironmentOptions& options) {
  return std::make_unique<Ledger>(engine, options);
}

Ledger::Ledger(Engine& engine, const EnvironmentOptions& options)
    : engine_(engine),
      ownHooks_(options.makeHooks ? options.makeHooks(engine, *this) : std::make_unique<LedgerHooks>()),
      store_(options.store != nullptr
                 ? options.store
                 : openStore(options.statePath, engine.options().interrupt, options.onMigration)),
      chain_(*store_, options.seed),
      programs_(engine, *this),
      records_(*store_, programs_, options.pageBytes != 0 ? PageSizes{options.pageBytes} : PageSizes()),
      contracts_(engine, records_, programs_),
      imports_(engine.compiler(), *this, options) {}

void Ledger::refresh(bool extendsChain) {
  chain_.load(*hooks_, extendsChain);
  programs_.synchronize(chain_.codeStamp());
}

Importer::Result Ledger::findImport(const ImportDecl& declaration, std::string_view name,
                                    const Program& importer) {
  if (auto found = hooks_->findImport(declaration, name, importer)) return std::move(*found);
  const std::optional<DeployedName> deployed = DeployedName::parse(importer.name);
  return imports_.find(declaration, name, importer.source->path(),
                       deployed ? std::optional(deployed->address) : std::nullopt);
}

Importer::Result Ledger::findAtAddress(uint64_t address, std::string_view contract) {
  if (Program* program = findDeployed(DeployedName{address, contract}.id())) return {program};
  const std::vector<std::string> names = records_.names({address, Domain::Code, {}});
  const std::string account = "account " + addressToString(address) + " of " + ledgerName();
  if (!names.empty()) return {nullptr, account + " has only " + joined(names, ", ")};
  return {nullptr,
          account + " has no contracts; add one with `cvm deploy`, and name the ledger with --state"};
}

Program* Ledger::findDeployed(std::string_view name) {
  if (isRunning()) return programs_.find(name);
  refresh(false);
  if (Program* program = programs_.find(name)) return program;
  const std::optional<DeployedName> absent = DeployedName::parse(name);
  return absent ? hooks_->foreseeContract(*absent) : nullptr;
}

std::string Ledger::adviceOnMissing(std::string_view name) {
  const std::optional<DeployedName> absent = DeployedName::parse(name);
  return absent ? imports_.adviceOnMissing(absent->address, absent->contract) : "";
}

std::optional<Importer::Result> Ledger::findDeployedFor(std::string_view contract, std::string_view location,
                                                        const std::string& importerPath) {
  return imports_.findDeployedFor(contract, location, importerPath);
}

void Ledger::begin(RunKind kind) {
  const bool isTransaction = kind == RunKind::Transaction;
  store_->begin(isTransaction ? Store::Intent::Write : Store::Intent::Read);
  refresh(isTransaction);
  if (programs_.isMachineStale()) engine_.replaceMachine();
  records_.begin(engine_.runtime());
  running_ = kind;
}

void Ledger::commit() {
  if (running_ == RunKind::Script) {
    records_.requireStorable();
    return endRun();
  }
  contracts_.finishRemovals();
  engine_.machine().forgetContracts();
  changes_.clear();
  records_.collectChanges(changes_);
  chain_.countTransaction();
  if (hooks_->sealsEachTransaction()) chain_.seal(changes_);
  chain_.save(changes_);
  store_->commit(changes_);
  endRun();
}

void Ledger::rollback() noexcept { endRun(); }

void Ledger::endRun() noexcept {
  if (isRunning()) engine_.machine().forgetContracts();
  running_.reset();
  if (!records_.end()) engine_.spoilMachine();
  contracts_.endRun();
  programs_.endRun();
  store_->end();
}

BlockHeader Ledger::latestBlock() {
  refresh(false);
  return chain_.currentBlock();
}

uint64_t Ledger::codeStamp() {
  refresh(false);
  return chain_.codeStamp();
}

void Ledger::sealBlock() {
  store_->begin(Store::Intent::Write);
  try {
    refresh(true);
    changes_.clear();
    chain_.seal(changes_);
    chain_.save(changes_);
    store_->commit(changes_);
  } catch (...) {
    store_->end();
    throw;
  }
}

Value Ledger::signer(uint64_t address) {
  hooks_->accountSigns(address);
  return makeAccountReference(engine_.runtime(), address);
}

void Ledger::releaseValues() noexcept {
  records_.forgetMachine();
  programs_.forgetMachine();
}

void Ledger::requireTransaction(std::string_view action) const {
  if (running_ != RunKind::Script || hooks_->isSupplying()) return;
  raise(AbortCode::OperationNotSupported, "a script cannot " + std::string(action) + "; use a transaction");
}

uint64_t Ledger::createAccount(uint64_t payer) {
  uint64_t address = 0;
  do {
    address = chain_.nextAddress(hooks_->firstCreatedAddress());
  } while (address == payer || records_.bytesUsed(address) != 0);
  hooks_->accountCreated(address, payer);
  emitFlowEvent(engine_.machine(), "flow.AccountCreated", {boxAddress(engine_.runtime(), address)});
  return address;
}

}  // namespace cvm
