#include "host/ledger/contracts.h"

#include "host/ledger/contract_syntax.h"
#include "host/ledger/update_rules.h"
#include "runtime/ownership.h"
#include "runtime/text/string.h"
#include "stdlib/account/account_values.h"
#include "stdlib/crypto/keccak.h"

namespace cvm {
namespace {

constexpr size_t kMaxProblemsShown = 10;

std::string describe(const DeployedName& name) {
  return "contract `" + std::string(name.contract) + "` in account " + addressToString(name.address);
}

[[noreturn]] void refuseCode(const std::vector<Diagnostic>& problems) {
  std::string text;
  size_t shown = 0;
  for (const Diagnostic& problem : problems) {
    if (problem.severity != Severity::Error) continue;
    if (shown++ == kMaxProblemsShown) break;
    const Excerpt& place = problem.place;
    text += (text.empty() ? "" : "; ") + place.path + ":" + std::to_string(place.position.line) + ":" +
            std::to_string(place.position.column) + ": " + problem.message;
  }
  raise(AbortCode::InvalidContractDeployment, text);
}

}  // namespace

Value Contracts::load(const Type* contract) {
  const std::optional<DeployedName> name = DeployedName::parse(contract->id);
  const uint64_t address = name ? name->address : 0;
  if (const Reference* root = records_.find({address, Domain::Contract, contract->id})) {
    if (toObject(root->target)->type == contract) return Value::share(root);
    raise(AbortCode::TypeLoading, "two programs declare the contract `" + std::string(contract->id) + "`");
  }
  if (name) raise(AbortCode::Failure, "there is no " + describe(*name));
  if (!engine_.machine().initializerParameters(contract).empty()) {
    raise(AbortCode::Failure, "the initialiser of `" + displayName(contract) +
                                  "` takes arguments, so the contract must be deployed with `cvm deploy`");
  }
  engine_.refuseIfInspected("initialise a contract");
  return initialize(address, contract, {});
}

Value Contracts::initialize(uint64_t address, const Type* contract, std::span<const Value> arguments) {
  const RecordKey key{address, Domain::Contract, contract->id};
  records_.put(key, makeComposite(engine_.runtime(), contract));
  Value root = Value::share(records_.find(key));
  engine_.machine().setContract(contract, root);
  engine_.machine().initialize(Value::share(root.as<Reference>().target), arguments);
  return root;
}

void Contracts::finishRemovals() {
  for (const OwnedKey& key : removed_) records_.discard(key);
}

void Contracts::endRun() noexcept {
  added_.clear();
  updated_.clear();
  removed_.clear();
}

std::string Contracts::codeOf(uint64_t address, std::string_view name) {
  const RecordKey key{address, Domain::Code, name};
  std::string code = records_.readBytes(key);
  // Looking for it as a program gives the ledger's hooks their chance to supply it.
  if (code.empty() && programs_.find(DeployedName{address, name}.id()) != nullptr)
    code = records_.readBytes(key);
  engine_.runtime().meter.chargeBytes(code.size());
  return code;
}

Value Contracts::borrow(uint64_t address, std::string_view name) {
  const std::string id = DeployedName{address, name}.id();
  if (programs_.find(id) == nullptr || codeOf(address, name).empty()) return Value::nil();
  const Reference* root = records_.find({address, Domain::Contract, id});
  return root == nullptr ? Value::nil() : Value::share(root);
}

std::vector<const Type*> Contracts::publicTypes(uint64_t address, std::string_view name) {
  const std::string id = DeployedName{address, name}.id();
  const Program* program = programs_.find(id);
  if (program == nullptr || program->hasErrors) {
    raise(AbortCode::TypeLoading, "the contract `" + id + "` is gone, or does not compile");
  }
  std::vector<const Type*> types;
  for (const Type* nested : soleContractOf(program->checked->syntax)->info->nestedTypes) {
    if (const Type* type = programs_.loadType(nested->id)) types.push_back(type);
  }
  return types;
}

Program& Contracts::checkForDeployment(const DeployedName& name, std::string_view code) {
  engine_.runtime().meter.charge(code.size());
  Program& program = programs_.check(name, code);
  if (program.hasErrors) refuseCode(program.diagnostics);
  const CompositeDecl* contract = soleContractOf(program.checked->syntax);
  if (contract == nullptr) {
    raise(AbortCode::Failure,
          "the code to deploy must hold one contract or contract interface, and only one");
  }
  if (contract->name.text != name.contract) {
    raise(AbortCode::Failure, "the code declares `" + std::string(contract->name.text) +
                                  "`, and cannot be deployed as `" + std::string(name.contract) + "`");
  }
  return program;
}

void Contracts::add(uint64_t address, std::string_view name, std::string_view code,
                    const Arguments& arguments) {
  const DeployedName deployed{address, name};
  if (!codeOf(address, name).empty() || programs_.isRetired(deployed) ||
      !added_.insert(deployed.id()).second) {
    raise(AbortCode::Failure, "there is already a " + describe(deployed));
  }
  Program& program = checkForDeployment(deployed, code);
  programs_.watch(deployed, code, program);
  engine_.link(program);
  const Type* type = engine_.runtime().types.find(deployed.id());
  if (type->is(TypeKind::Composite)) {
    initialize(address, type, arguments(engine_.machine().initializerParameters(type)));
  }
  programs_.setCode(deployed, code);
  announce("flow.AccountContractAdded", deployed, code);
}

void Contracts::update(uint64_t address, std::string_view name, std::string_view code) {
  const DeployedName deployed{address, name};
  const std::string oldCode = codeOf(address, name);
  if (oldCode.empty()) raise(AbortCode::Failure, "there is no " + describe(deployed) + " to update");
  const Program& program = checkForDeployment(deployed, code);
  const ParsedSource before(deployed.id(), oldCode);
  const std::vector<Diagnostic> problems =
      checkUpdate(before.syntax(), program.checked->syntax, *program.source);
  if (!problems.empty()) refuseCode(problems);
  requireNoCycle(program);
  updated_.insert_or_assign(program.name, &program);
  programs_.setCode(deployed, code);
  announce("flow.AccountContractUpdated", deployed, code);
}

// The new code was checked against the contracts as they were when the run began, where the way back ends at
// the old code and so is no cycle. It becomes one with the commit, after which none of them would load.
void Contracts::requireNoCycle(const Program& replacement) const {
  std::map<std::string, std::string> importers;  // For each contract that is reached, one that imports it.
  for (std::vector<const Program*> pending{&replacement}; !pending.empty();) {
    const Program* importer = pending.back();
    pending.pop_back();
    for (const Program::Import& import : importer->imports) {
      const std::string& name = import.program->name;
      if (!importers.emplace(name, importer->name).second) continue;
      const auto updated = updated_.find(name);
      if (name != replacement.name)
        pending.push_back(updated != updated_.end() ? updated->second : import.program);
    }
  }
  if (!importers.contains(replacement.name)) return;
  std::string cycle = replacement.name;
  for (std::string name = importers.at(cycle); name != replacement.name; name = importers.at(name))
    cycle.insert(0, name + ", which imports ");
  raise(AbortCode::InvalidContractDeployment,
        "the update closes a cycle of imports: " + replacement.name + " would import " + cycle);
}

void Contracts::remove(uint64_t address, std::string_view name) {
  const DeployedName deployed{address, name};
  const std::string code = codeOf(address, name);
  if (code.empty()) raise(AbortCode::Failure, "there is no " + describe(deployed) + " to remove");
  if (declaresEnum(ParsedSource(deployed.id(), code).syntax())) {
    raise(AbortCode::ContractRemoval, "`" + std::string(name) + "` declares an enum, whose stored cases " +
                                          "another contract of that name could give a new meaning");
  }
  programs_.setCode(deployed, {});
  removed_.emplace_back(RecordKey{address, Domain::Contract, deployed.id()});
  announce("flow.AccountContractRemoved", deployed, code);
}

void Contracts::announce(std::string_view event, const DeployedName& name, std::string_view code) {
  Runtime& runtime = engine_.runtime();
  emitFlowEvent(engine_.machine(), event,
                {boxAddress(runtime, name.address), makeHashArray(runtime, sha3Hash(asBytes(code))),
                 makeString(runtime, name.contract)});
}

}  // namespace cvm
