#include "host/system/system_contracts.h"

#include "host/imports/missing_contracts.h"
#include "host/ledger/ledger.h"
#include "host/ledger/pin_imports.h"
#include "host/literal_argument.h"
#include "host/support/files.h"
#include "host/system/evm_source.h"
#include "host/system/own_programs.h"
#include "runtime/text/string.h"
#include "stdlib/account/account_values.h"

namespace cvm {
namespace {

constexpr uint64_t kServiceFunds = 1'000'000'000 * kFix64One;
/// Ample for any system contract, and yet a source with an endless initialiser fails.
constexpr uint64_t kSetupComputation = 100'000'000;
constexpr std::string_view kFlowToken = "FlowToken";

/// Holds a name in a set for as long as it lives.
class Membership {
 public:
  Membership(std::set<std::string_view>& names, std::string_view name) : names_(names), name_(name) {
    names_.insert(name);
  }
  ~Membership() { names_.erase(name_); }
  Membership(const Membership&) = delete;
  Membership& operator=(const Membership&) = delete;

 private:
  std::set<std::string_view>& names_;
  std::string_view name_;
};

/// On Flow all this was done before the run began, so the first run to need it must not run out of budget.
template <class Work>
void withoutCharge(Engine& engine, Work work) {
  Meter& meter = engine.runtime().meter;
  const Meter before = meter;
  meter.reset(kSetupComputation);
  try {
    work();
  } catch (...) {
    meter = before;
    throw;
  }
  meter = before;
}

std::string firstErrorOf(const Program& program) {
  for (const Diagnostic& problem : program.diagnostics) {
    if (problem.severity != Severity::Error) continue;
    return "line " + std::to_string(problem.place.position.line) + ": " + problem.message +
           (problem.help.empty() ? "" : ": " + problem.help.front());
  }
  return {};
}

}  // namespace

// Sources.

const SystemContract* SystemContracts::contractAt(const DeployedName& name) const {
  const SystemContract* contract = findSystemContract(name.contract);
  return contract != nullptr && contract->account.on(network_) == name.address ? contract : nullptr;
}

std::string SystemContracts::pinned(const std::string& path, std::string text) const {
  const auto locate = [this](const ImportDecl& import, std::string_view name) {
    const SystemContract* contract = findSystemContract(name.empty() ? stemOf(import.location) : name);
    return contract != nullptr ? std::optional(placeOf(*contract)) : std::nullopt;
  };
  return pinImports(ParsedSource(path, std::move(text)), locate);
}

const SystemContracts::Code* SystemContracts::codeOf(const SystemContract& contract) {
  if (const auto known = codes_.find(contract.name); known != codes_.end()) return &known->second;
  const std::string path = setting_.findSource(contract.name);
  if (path.empty()) return nullptr;
  Code code{path, adaptedToNoEvm(placeOf(contract), path, pinned(path, readFile(path)))};
  return &codes_.emplace(contract.name, std::move(code)).first->second;
}

Program* SystemContracts::check(const DeployedName& name) {
  const SystemContract* contract = contractAt(name);
  const Code* code = contract != nullptr ? codeOf(*contract) : nullptr;
  return code != nullptr ? &ledger_.programs().check(name, code->text) : nullptr;
}

Program& SystemContracts::checkOwn(std::string_view file) {
  auto unit = ownUnits_.find(file);
  if (unit == ownUnits_.end())
    unit = ownUnits_.emplace(file, ownUnit(file, pinned({}, std::string(chainProgramText(file))))).first;
  return engine_.compiler().check(unit->second);
}

// Deploying.

void SystemContracts::supply(const DeployedName& name) {
  const SystemContract* contract = contractAt(name);
  if (contract == nullptr || beingSupplied_.contains(contract->name) || problems_.contains(contract->name))
    return;
  const Code* code = codeOf(*contract);
  if (code == nullptr) {
    problems_[contract->name] = missingSystemContract(*contract);
    return;
  }
  engine_.refuseIfInspected("deploy a system contract");
  const Membership underway(beingSupplied_, contract->name);
  const auto refuse = [&](const std::string& reason) {
    problems_[contract->name] = "the system contract in " + code->path + " cannot be deployed: " + reason;
  };
  // Checking it supplies its imports.
  if (const Program& program = ledger_.programs().check(name, code->text); program.hasErrors)
    return refuse(firstErrorOf(program));
  const auto work = [&] { withoutCharge(engine_, [&] { install(*contract, code->text); }); };
  if (ledger_.isRunning()) return work();
  const Report report = engine_.perform(RunKind::Transaction, [&](Report& /*report*/) { work(); });
  if (report.failure) refuse(report.failure->diagnostic.message);
}

void SystemContracts::supplyCompanions() {
  if (isDeployed("FungibleToken") && !isDeployed(kFlowToken))
    supply(placeOf(*findSystemContract(kFlowToken)));
}

void SystemContracts::install(const SystemContract& contract, const std::string& code) {
  ledger_.contracts().add(contract.account.on(network_), contract.name, code,
                          [&](auto parameters) { return argumentsOf(contract, parameters); });
  setUp(contract);
  setting_.arrived(contract);
}

std::vector<Value> SystemContracts::argumentsOf(const SystemContract& contract,
                                                std::span<const Type* const> parameters) {
  Runtime& runtime = engine_.runtime();
  std::vector<Value> arguments;
  auto literal = contract.arguments.begin();
  for (const Type* type : parameters) {
    if (type->is(TypeKind::Reference)) {
      arguments.push_back(makeAccountReference(runtime, kService.on(network_)));
    } else if (type->is(TypeKind::Address)) {
      arguments.push_back(boxAddress(runtime, kService.on(network_)));
    } else if (literal != contract.arguments.end()) {
      arguments.push_back(readLiteral(runtime, *literal++, type));
    } else {
      raise(AbortCode::InvalidContractArgument, "no value is known for a `" + displayName(type) + "`");
    }
  }
  return arguments;
}

void SystemContracts::setUp(const SystemContract& contract) {
  Runtime& runtime = engine_.runtime();
  const Value holder = makeAccountReference(runtime, contract.account.on(network_));
  if (!contract.administrator.empty())
    call("accounts", "takeOver", {holder, makeString(runtime, contract.administrator)});
  if (contract.name == kFlowToken) {
    for (const uint64_t address : setting_.existingAccounts()) openVault(address);
    call("vaults", "fundService", {boxScalar(runtime, TypeKind::UFix64, kServiceFunds)});
  }
  // A source from elsewhere than the cache may be another version, with other settings. It keeps its own.
  const std::string file = "setup/" + std::string(contract.name);
  if (!chainProgramText(file).empty() && !checkOwn(file).hasErrors) call(file, "setUp", {holder});
}

// Questions.

bool SystemContracts::isDeployed(std::string_view name) {
  return !ledger_.records()
              .readBytes({findSystemContract(name)->account.on(network_), Domain::Code, name})
              .empty();
}

bool SystemContracts::wasSupplied(const DeployedName& name, std::string_view code) const {
  const auto found = codes_.find(name.contract);
  return contractAt(name) != nullptr && found != codes_.end() && found->second.text == code;
}

std::string SystemContracts::problemWith(const DeployedName& name) const {
  const auto found = problems_.find(name.contract);
  return contractAt(name) != nullptr && found != problems_.end() ? found->second : std::string();
}

// The chain's part in a run.

void SystemContracts::openVault(uint64_t address) {
  WorkingSet& records = ledger_.records();
  const bool hasHadOne = records.contains({address, Domain::Public, "flowTokenReceiver"}) ||
                         records.contains({address, Domain::Storage, "flowTokenVault"});
  if (hasHadOne || !isDeployed(kFlowToken)) return;
  withoutCharge(engine_,
                [&] { call("vaults", "openVault", {makeAccountReference(engine_.runtime(), address)}); });
}

void SystemContracts::supplyVault(uint64_t address) {
  const Membership underway(beingSupplied_, "a vault");
  openVault(address);
}

// Until there is a FlowToken, no FLOW can have moved.
uint64_t SystemContracts::balanceOf(uint64_t address) {
  if (!isDeployed(kFlowToken)) return address == kService.on(network_) ? kServiceFunds : 0;
  return unboxRaw(call("vaults", "balanceOf", {boxAddress(engine_.runtime(), address)}).word());
}

Value SystemContracts::call(std::string_view file, std::string_view function,
                            std::initializer_list<Value> arguments) {
  Program& program = checkOwn(file);
  if (program.hasErrors) {
    raise(AbortCode::Failure, "a system contract lacks what the chain uses, in " + program.source->path() +
                                  ", " + firstErrorOf(program));
  }
  std::vector<Value> all = {makeAccountReference(engine_.runtime(), kService.on(network_))};
  all.insert(all.end(), arguments);
  return engine_.machine().call(engine_.link(program), function, all);
}

}  // namespace cvm
