#include "host/testing/system_contracts.h"

#include "host/files.h"
#include "host/ledger/ledger.h"
#include "host/literal_argument.h"
#include "host/testing/evm_source.h"
#include "host/testing/failure_text.h"
#include "runtime/text/string.h"
#include "stdlib/account/account_values.h"
#include "stdlib/testing/test_backend.h"

namespace cvm {
namespace {

constexpr uint64_t kServiceAccount = TestChainControl::kServiceAccount;
constexpr uint64_t kServiceFunds = 1'000'000'000 * kFix64One;
constexpr std::string_view kFlowToken = "FlowToken";

DeployedName nameOf(const SystemContract& contract) { return {contract.address, contract.name}; }

std::vector<Value> argumentsOf(Engine& engine, const SystemContract& contract,
                               std::span<const Type* const> parameters) {
  std::vector<Value> arguments;
  auto literal = contract.arguments.begin();
  for (const Type* type : parameters) {
    if (type->is(TypeKind::Reference)) {
      arguments.push_back(makeAccountReference(engine.runtime(), kServiceAccount));
    } else if (literal != contract.arguments.end()) {
      arguments.push_back(readLiteral(engine.runtime(), *literal++, type));
    } else {
      raise(AbortCode::InvalidContractArgument, "no value is known for a `" + displayName(type) + "`");
    }
  }
  return arguments;
}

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

}  // namespace

SystemContracts::SystemContracts(Engine& engine, ContractDirectory& directory)
    : engine_(engine), ledger_(Ledger::of(engine)), directory_(directory) {}

void SystemContracts::supply(const DeployedName& name) {
  const SystemContract* contract = findSystemContract(name.contract);
  if (contract == nullptr || contract->address != name.address) return;
  if (beingSupplied_.contains(contract->name) || problems_.contains(name.id())) return;
  const std::string path = directory_.systemSource(contract->name);
  if (path.empty()) {
    problems_[name.id()] = "the source of the system contract " + std::string(contract->name) +
                           " is missing; list it in flow.json, run `flow dependencies install`, or name a " +
                           "folder that holds " + std::string(contract->name) + ".cdc with -I";
    return;
  }

  const Membership underway(beingSupplied_, contract->name);
  std::string& code = codes_[name.id()];
  if (code.empty())
    code = directory_.pin(path, withoutEvmCalls(path, readFile(path)), ContractDirectory::Viewpoint::System);
  const auto refuse = [&](std::string_view reason) {
    problems_[name.id()] = "the system contract in " + path + " cannot be deployed: " + std::string(reason);
  };
  // Checking it supplies its imports.
  for (const Diagnostic& problem : ledger_.programs().check(name, code).diagnostics) {
    if (problem.severity != Severity::Error) continue;
    return refuse("line " + std::to_string(problem.place.position.line) + ": " +
                  (problem.help.empty() ? problem.message : problem.message + ": " + problem.help.front()));
  }
  if (ledger_.isRunning()) return install(*contract, code);
  const Report report = engine_.perform(RunKind::Transaction, [&](Report&) { install(*contract, code); });
  if (report.failure) refuse(report.failure->diagnostic.message);
}

void SystemContracts::install(const SystemContract& contract, const std::string& code) {
  ledger_.contracts().add(contract.address, contract.name, code,
                          [&](auto parameters) { return argumentsOf(engine_, contract, parameters); });
  if (!contract.administrator.empty()) {
    Runtime& runtime = engine_.runtime();
    call(Embedded::Accounts, "takeOver",
         {boxAddress(runtime, contract.address), makeString(runtime, contract.administrator)});
  }
  if (contract.name == kFlowToken) openVaults();
  if (contract.name == "FlowFees") call(Embedded::Fees, "waiveFees");
}

void SystemContracts::openVaults() {
  const uint64_t last = std::max(kLastReadyAccount, ledger_.chain().lastAddress());
  for (uint64_t address = 1; address <= last; ++address) accountCreated(address);
  call(Embedded::Vaults, "fundService", {boxScalar(engine_.runtime(), TypeKind::UFix64, kServiceFunds)});
}

void SystemContracts::supplyCompanions() {
  if (isDeployed("FungibleToken") && !isDeployed(kFlowToken)) supply(nameOf(*findSystemContract(kFlowToken)));
}

bool SystemContracts::isDeployed(std::string_view name) {
  return !ledger_.records().readBytes({findSystemContract(name)->address, Domain::Code, name}).empty();
}

bool SystemContracts::wasSupplied(const DeployedName& name, std::string_view code) const {
  const auto found = codes_.find(name.id());
  return found != codes_.end() && found->second == code;
}

std::string SystemContracts::explainAbsence(const DeployedName& name) const {
  if (const auto problem = problems_.find(name.id()); problem != problems_.end()) return problem->second;
  return std::string(name.contract) + " is not deployed at " + addressToString(name.address) +
         "; call `Test.deployContract` first";
}

void SystemContracts::accountCreated(uint64_t address) {
  if (isDeployed(kFlowToken)) call(Embedded::Vaults, "openVault", {boxAddress(engine_.runtime(), address)});
}

// Until there is a FlowToken, no FLOW can have moved.
uint64_t SystemContracts::balanceOf(uint64_t address) {
  if (!isDeployed(kFlowToken)) return address == kServiceAccount ? kServiceFunds : 0;
  return unboxRaw(call(Embedded::Vaults, "balanceOf", {boxAddress(engine_.runtime(), address)}).word());
}

Value SystemContracts::call(Embedded program, std::string_view function,
                            std::initializer_list<Value> arguments) {
  Program& checked = checkEmbedded(engine_.compiler(), program);
  if (checked.hasErrors) {
    raise(AbortCode::Failure,
          "a system contract lacks what the test chain uses:\n" + failureText(checked.diagnostics));
  }
  return engine_.machine().call(engine_.link(checked), function, {arguments.begin(), arguments.size()});
}

}  // namespace cvm
