#include "host/testing/test_chain.h"

#include <algorithm>
#include <numeric>

#include "host/imports/missing_contracts.h"
#include "host/support/joined.h"
#include "host/testing/failure_text.h"
#include "runtime/dynamic_type.h"
#include "stdlib/account/account_values.h"
#include "vm/bytecode/bundle.h"

namespace cvm {
namespace {

constexpr uint64_t kFirstReadyAccount = 6;
constexpr unsigned kBlocksPerAccount = 2;
constexpr std::string_view kBeacon = "RandomBeaconHistory";

/// Undoes `TestChain::encode`.
ExportedValue exportOf(const std::string& text) {
  const size_t end = text.find('\0');
  return {text.substr(0, end), text.substr(end + 1)};
}

size_t bytesHeldBy(const TestTransaction& transaction) {
  return sizeof(transaction) + transaction.code.size() + transaction.arguments.json.size() +
         sizeof(uint64_t) * (transaction.authorizers.size() + transaction.signers.size());
}

/// For the chain's own work, which the test cannot go on without.
void require(const TestOutcome& outcome) {
  if (outcome.error) raise(AbortCode::Failure, "the test chain failed:\n" + *outcome.error);
}

}  // namespace

TestOutcome concluded(const CallTrace::Scope& entry, TestOutcome outcome) {
  if (!outcome.error) return outcome;
  const std::string_view text = *outcome.error;
  const size_t start = text.starts_with("error") ? text.find(' ') + 1 : 0;
  entry.conclude("failed: " + std::string(text.substr(start, text.find('\n') - start)));
  return outcome;
}

TestChain::TestChain(const EngineOptions& options, ContractDirectory& directory, CallTrace* trace)
    : directory_(directory),
      trace_(trace),
      engine_(engineOptions(options)),
      ledger_(Ledger::of(engine_)),
      system_(engine_, ledger_, Network::Testing, *this) {
  ledger_.setHooks(*this);
  startChain();
}

EngineOptions TestChain::engineOptions(EngineOptions options) {
  options.environment.store = store_;
  options.formatValue = [this](const Value& value) { return encode(value); };
  options.onLog = [this, show = options.onLog](std::string_view line) {
    log(line);
    if (show) show(line);
  };
  if (options.limits.computation == Meter::kUnlimited) options.limits.computation = kDefaultComputation;
  return options;
}

void TestChain::log(std::string_view line) {
  if (line.size() >= 2 && line.starts_with('"') && line.ends_with('"'))
    line = line.substr(1, line.size() - 2);
  requireRoom();
  textBytes_ += sizeof(std::string) + line.size();
  logs_.emplace_back(line);
}

void TestChain::requireRoom() {
  engine_.runtime().heap.require(store_->bytesHeld() + history_.bytesHeld() + textBytes_);
}

/// The type's identifier, a zero byte and the record.
std::string TestChain::encode(const Value& value) {
  Runtime& runtime = engine_.runtime();
  const Type* type = typeOf(runtime, value.word());
  try {
    return std::string(type->id) + '\0' + encoder_.encode(runtime, value.word(), BuiltinComposites::Allow);
  } catch (const Abort& abort) {
    if (abort.code != AbortCode::NonStorableValue && abort.code != AbortCode::NonStorableStaticType) throw;
    raise(AbortCode::ValueNotExportable, "a `" + displayName(type) + "` that holds a function or a range");
  }
}

// The chain starts as high as Flow's, where one block deploys ExampleNFT and more create the ready-made
// accounts.
void TestChain::startChain() {
  // Unlike those of `transact`, its events are not kept.
  const Report report = engine_.perform(RunKind::Transaction, [this](Report& /*report*/) {
    for (uint64_t address = 1; address <= kLastReadyAccount; ++address) {
      Runtime& runtime = engine_.runtime();
      system_.call("accounts", "addKey", {makeAccountReference(runtime, address), makeTestKey(runtime)});
    }
  });
  require({failureText(report)});
  history_.seal(store_->snapshot());
  const uint64_t readyAccounts = kLastReadyAccount - kFirstReadyAccount + 1;
  while (history_.blockCount() <= 1 + readyAccounts * kBlocksPerAccount) sealBlock();
}

// System contracts.

std::string TestChain::findSource(std::string_view name) {
  std::string path = directory_.systemSource(name);
  if (!path.empty()) directory_.noteSought(path);
  return path;
}

std::vector<uint64_t> TestChain::existingAccounts() {
  std::vector<uint64_t> addresses(std::max(kLastReadyAccount, ledger_.chain().lastAddress()));
  std::iota(addresses.begin(), addresses.end(), 1);
  return addresses;
}

// The beacon has to know the blocks that came before it was needed.
void TestChain::arrived(const SystemContract& contract) {
  if (contract.name != kBeacon) return;
  ChainState& chain = ledger_.chain();
  for (uint64_t height = 1; height < history_.blockCount(); ++height) {
    chain.pretendHeight(height);
    system_.call("beacon", "recordSource");
  }
  chain.pretendHeight(std::nullopt);
}

// Imports.

std::optional<Importer::Result> TestChain::findImport(const ImportDecl& declaration, std::string_view name,
                                                      const Program& importer) {
  if (const auto contract = directory_.resolve(declaration, name, importer)) return findContract(*contract);
  return Importer::Result{nullptr, "give it a \"testing\" alias in flow.json, such as 0000000000000007"};
}

Importer::Result TestChain::findContract(const DeployedName& name) {
  if (Program* program = ledger_.findDeployed(name.id())) return {program};
  if (std::string problem = system_.problemWith(name); !problem.empty()) return {nullptr, std::move(problem)};
  if (directory_.isMissingDependency(name.contract)) return {nullptr, missingDependency(name.contract)};
  if (const std::string path = directory_.missingSource(name.contract); !path.empty())
    return {nullptr, "flow.json names " + path +
                         " as its source, and there is no such file; is a submodule or a package missing?"};
  return {nullptr, std::string(name.contract) + " is not deployed at " + addressToString(name.address) +
                       "; call `Test.deployContract` first"};
}

std::string TestChain::sourcePath(const DeployedName& name, std::string_view code) {
  return system_.wasSupplied(name, code) ? "" : directory_.originOf(code);
}

// Runs.

SourceUnit TestChain::unitOf(std::string_view code, ProgramKind kind) const {
  const std::string location =
      (kind == ProgramKind::Script ? "s." : "t.") + addressToString(hashText(code)).substr(2);
  const std::string origin = directory_.originOf(code);
  return {.path = origin.empty() ? location : origin,
          .text = std::string(code),
          .location = location,
          .kind = kind};
}

// Code that is written inside a test has only a hash for a name.
std::string TestChain::titleOf(const SourceUnit& unit, const TestArguments& arguments) {
  return (unit.path == unit.location ? "<inline>" : unit.path) + "(" + arguments.shown + ")";
}

void TestChain::note(const std::string& action) {
  if (trace_ != nullptr) trace_->add(action);
}

TestOutcome TestChain::conclude(const Report& report) {
  computationUsed_ += report.computation;
  for (const std::string& event : report.events) history_.addEvent(exportOf(event));
  return {failureText(report), report.computation};
}

TestOutcome TestChain::transact(const std::function<void()>& work) {
  return conclude(engine_.perform(RunKind::Transaction, [&](Report& /*report*/) { work(); }));
}

TestOutcome TestChain::executeScript(Program& script, std::string arguments,
                                     std::optional<ExportedValue>& result) {
  if (!script.hasErrors && script.checked->transaction != nullptr)
    return {"error: this is a transaction; run it with `Test.executeTransaction`"};
  system_.supplyCompanions();
  const Report report = engine_.run(script, {.json = std::move(arguments)});
  if (report.result) result = exportOf(*report.result);
  return conclude(report);
}

TestOutcome TestChain::execute(const TestTransaction& transaction, const SourceUnit& unit) {
  for (const uint64_t address : transaction.authorizers) {
    const auto& signers = transaction.signers;
    if (address == kServiceAccount || std::find(signers.begin(), signers.end(), address) != signers.end())
      continue;
    return {"error: authorization failed for account " + addressToString(address).substr(2) +
            ": authorizer account does not have sufficient signatures; add it to `signers`"};
  }
  Program& program = engine_.compiler().check(unit);
  if (!program.hasErrors && program.checked->transaction == nullptr)
    return {"error: the code declares no transaction; run a script with `Test.executeScript`"};
  system_.supplyCompanions();
  return conclude(
      engine_.run(program, {.json = transaction.arguments.json, .signers = transaction.authorizers}));
}

void TestChain::addTransaction(TestTransaction transaction) {
  requireRoom();
  textBytes_ += bytesHeldBy(transaction);
  queue_.push_back(std::move(transaction));
}

std::optional<TestOutcome> TestChain::executeNextTransaction() {
  if (queue_.empty()) return std::nullopt;
  const TestTransaction transaction = std::move(queue_.front());
  queue_.pop_front();
  textBytes_ -= bytesHeldBy(transaction);
  const SourceUnit unit = unitOf(transaction.code, ProgramKind::Transaction);
  const CallTrace::Scope traced(trace_, [&] {
    const std::string authorizers = joined(transaction.authorizers, ", ", addressToString);
    return "transaction " + titleOf(unit, transaction.arguments) +
           (authorizers.empty() ? "" : " by " + authorizers);
  });
  return concluded(traced, execute(transaction, unit));
}

TestOutcome TestChain::deploy(const DeployedName& name, const std::string& code, std::string arguments) {
  if (!hasAccount(name.address))
    return {"error: account with address: " + addressToString(name.address) + " was not found"};
  const bool isUpdate = findContract(name).program != nullptr;
  const Program& program = ledger_.programs().check(name, code);
  system_.supplyCompanions();
  const Invocation invocation{.json = std::move(arguments)};
  const auto read = [&](auto parameters) { return engine_.readArguments(invocation, parameters); };
  TestOutcome outcome =
      program.hasErrors
          ? TestOutcome{"error: cannot deploy invalid contract\n" + failureText(program.diagnostics)}
          : transact([&] {
              Contracts& contracts = ledger_.contracts();
              if (isUpdate) return contracts.update(name.address, name.contract, code);
              contracts.add(name.address, name.contract, code, read);
            });
  commitBlock();
  return outcome;
}

// Accounts.

uint64_t TestChain::createAccount() {
  uint64_t address = 0;
  require(transact([&] {
    address = unboxRaw(system_.call("accounts", "createAccount", {makeTestKey(engine_.runtime())}).word());
  }));
  note("create account " + addressToString(address));
  for (unsigned block = 0; block < kBlocksPerAccount; ++block) commitBlock();
  return address;
}

bool TestChain::hasAccount(uint64_t address) {
  ledger_.latestBlock();  // Forgets the accounts of a run that failed.
  return address != 0 && address <= std::max(kLastReadyAccount, ledger_.chain().lastAddress());
}

std::vector<uint64_t> TestChain::accounts() {
  ledger_.latestBlock();
  return existingAccounts();
}

uint64_t TestChain::readBalance(uint64_t address) {
  uint64_t balance = 0;
  require(
      conclude(engine_.perform(RunKind::Script, [&](Report& /*report*/) { balance = balanceOf(address); })));
  return balance;
}

// Blocks.

void TestChain::commitBlock() {
  if (!queue_.empty()) {
    raise(AbortCode::Failure, "the pending block cannot be committed before execution of its transactions; " +
                                  std::to_string(queue_.size()) + " still queued");
  }
  if (system_.isDeployed("FlowTransactionScheduler")) runScheduledTransactions();
  if (system_.isDeployed(kBeacon)) require(transact([this] { system_.call("beacon", "recordSource"); }));
  sealBlock();
}

// One that fails is undone, and does not keep the others from running.
void TestChain::runScheduledTransactions() {
  const std::deque<ExportedValue>& events = history_.pendingEvents();
  const size_t first = events.size();
  require(transact([this] { system_.call("scheduler", "announceDue"); }));
  for (size_t index = first, end = events.size(); index < end; ++index) {
    if (!events[index].type.ends_with(".PendingExecution")) continue;
    const CallTrace::Scope traced(trace_, [] { return "scheduled transaction"; });
    const auto run = [&] {
      const Value announcement = decodeValue(engine_.runtime(), ledger_.programs(), events[index].record);
      system_.call("scheduler", "runAnnounced", {announcement});
    };
    concluded(traced, transact(run));
  }
}

void TestChain::sealBlock() {
  ledger_.sealBlock();
  clock_.blockSealed();
  history_.seal(store_->snapshot());
  if (blockObserver_) blockObserver_();
  requireRoom();
}

void TestChain::returnTo(ChainHistory::BlockId block) {
  for (; !queue_.empty(); queue_.pop_back()) textBytes_ -= bytesHeldBy(queue_.back());
  history_.moveTo(block);
  store_->restore(history_.latestState());
  clock_.set(static_cast<int64_t>(ledger_.latestBlock().timestamp));
  if (blockObserver_) blockObserver_();
}

void TestChain::reset(uint64_t height) {
  if (height >= history_.blockCount()) {
    raise(AbortCode::Failure, "cannot reset to height " + std::to_string(height) + ": the latest block is " +
                                  std::to_string(history_.blockCount() - 1));
  }
  note("reset to height " + std::to_string(height));
  returnTo(history_.blockAt(height));
}

void TestChain::createSnapshot(std::string_view name) {
  requireRoom();
  const bool isNew = snapshots_.insert_or_assign(std::string(name), history_.latest()).second;
  hasNewSnapshots_ = true;
  if (isNew) textBytes_ += sizeof(std::string) + name.size();
}

void TestChain::loadSnapshot(std::string_view name) {
  const auto found = snapshots_.find(name);
  if (found == snapshots_.end())
    raise(AbortCode::Failure, "snapshot \"" + std::string(name) + "\" does not exist");
  note("load snapshot " + found->first);
  returnTo(found->second);
}

TestChain::Position TestChain::position() {
  hasNewSnapshots_ = false;
  Position now{history_.latest(), history_.nextId(), store_->snapshot(), store_->versionCount()};
  now.pendingEvents = history_.pendingEvents();
  now.queue = queue_;
  now.snapshots = snapshots_;
  now.clock = clock_;
  now.logCount = logs_.size();
  now.textBytes = textBytes_;
  return now;
}

void TestChain::rewind(const Position& position) {
  history_.moveTo(position.latestBlock);
  history_.freeFrom(position.nextBlock);
  for (const ExportedValue& event : position.pendingEvents) history_.addEvent(event);
  store_->restore(position.state);
  store_->keepVersions(position.versionCount);
  queue_ = position.queue;
  if (std::exchange(hasNewSnapshots_, false)) snapshots_ = position.snapshots;
  clock_ = position.clock;
  logs_.resize(position.logCount);
  textBytes_ = position.textBytes;
  if (blockObserver_) blockObserver_();
}

void TestChain::moveTime(int64_t seconds) {
  note("move time by " + std::to_string(seconds) + " s");
  clock_.move(seconds);
  commitBlock();
}

}  // namespace cvm
