#include "host/ledger/deployed_programs.h"

#include <algorithm>

#include "host/ledger/ledger.h"

namespace cvm {
namespace {

RecordKey codeKey(const DeployedName& name) { return {name.address, Domain::Code, name.contract}; }

/// A dot cannot be part of a name, so no other contract's entries start with this.
std::string indexPrefix(std::string_view contract) { return std::string(contract) + '.'; }

OwnedKey indexKey(const DeployedName& name) {
  return OwnedKey({0, Domain::ContractIndex, indexPrefix(name.contract) + orderedNumber(name.address)});
}

// What an entry of the index holds: the rule of access under which the contract was deployed.
constexpr std::string_view kStrict = "strict";
constexpr std::string_view kRelaxed = "relaxed";

}  // namespace

DeployedPrograms::Code DeployedPrograms::codeToRun(const DeployedName& name) {
  if (const auto retired = retired_.find(name.id()); retired != retired_.end()) return retired->second;
  WorkingSet& records = ledger_.records();
  return {records.readBytes(codeKey(name)), records.readBytes(indexKey(name)) == kRelaxed};
}

Program* DeployedPrograms::find(std::string_view id) {
  if (const auto known = entries_.find(id); known != entries_.end() && isCurrent(known->second)) {
    return known->second.program;
  }
  const std::optional<DeployedName> name = DeployedName::parse(id);
  if (!name || name->id() != id) return nullptr;
  Code code = codeToRun(*name);
  if (code.text.empty()) {
    ledger_.hooks().supplyContract(name->address, name->contract);
    code = codeToRun(*name);
  }
  if (code.text.empty()) return nullptr;
  Program& program = check(*name, code.text, code.relaxedAccess);
  entries_.insert_or_assign(std::string(id), Entry{std::move(code), &program, codeChanges_});
  return &program;
}

Program& DeployedPrograms::check(const DeployedName& name, std::string_view code) {
  return check(name, code, engine_.options().compiler.relaxedAccess);
}

Program& DeployedPrograms::check(const DeployedName& name, std::string_view code, bool relaxedAccess) {
  CompilerOptions options = engine_.options().compiler;
  options.relaxedAccess = relaxedAccess;
  std::string path = ledger_.hooks().sourcePath(name, code);
  return engine_.compiler().check({.path = path.empty() ? name.id() : std::move(path),
                                   .text = std::string(code),
                                   .location = name.location(),
                                   .contractName = std::string(name.contract),
                                   .kind = ProgramKind::Contract},
                                  ledger_, options);
}

std::vector<const Program*> DeployedPrograms::known() const {
  std::vector<const Program*> programs;
  programs.reserve(entries_.size());
  for (const auto& [id, entry] : entries_) programs.push_back(entry.program);
  return programs;
}

std::vector<uint64_t> DeployedPrograms::addressesOf(std::string_view contract) {
  std::vector<uint64_t> addresses;
  for (const std::string& entry :
       ledger_.records().names({0, Domain::ContractIndex, indexPrefix(contract)})) {
    addresses.push_back(trailingNumber(entry));
  }
  return addresses;
}

void DeployedPrograms::setCode(const DeployedName& name, std::string_view code) {
  WorkingSet& records = ledger_.records();
  if (Code old = codeToRun(name); !old.text.empty()) retired_.emplace(name.id(), std::move(old));
  records.writeBytes(codeKey(name), std::string(code));
  const std::string_view access = engine_.options().compiler.relaxedAccess ? kRelaxed : kStrict;
  records.writeBytes(indexKey(name), std::string(code.empty() ? "" : access));
  ledger_.chain().noteCodeChange(codeKey(name), code);
  ownChanges_.names.insert(name.id());
  ownChanges_.stamp = ledger_.chain().codeStamp();
  ++codeChanges_;
}

void DeployedPrograms::watch(const DeployedName& name, std::string_view code, Program& program) {
  entries_.insert_or_assign(
      name.id(), Entry{{std::string(code), program.options.relaxedAccess}, &program, std::nullopt});
  ownChanges_.names.insert(name.id());
}

void DeployedPrograms::endRun() noexcept { retired_.clear(); }

bool DeployedPrograms::isCurrent(const Entry& entry) const {
  if (!entry.foundAt || entry.program->isForgotten) return false;
  return !entry.program->hasErrors || entry.foundAt == codeChanges_;
}

// After a run of our own, whether it was committed or undone, only what it touched can differ. That keeps the
// cost of deploying one contract apart from the number of others.
std::vector<std::string> DeployedPrograms::suspects(uint64_t codeStamp) const {
  if (codeStamp_ == codeStamp || ownChanges_.stamp == codeStamp)
    return {ownChanges_.names.begin(), ownChanges_.names.end()};
  std::vector<std::string> all;
  all.reserve(entries_.size());
  for (const auto& [id, entry] : entries_) all.push_back(id);
  return all;
}

void DeployedPrograms::synchronize(uint64_t codeStamp) {
  if (codeStamp_ == codeStamp && ownChanges_.names.empty()) return;
  std::vector<Program*> changed;
  for (const std::string& id : suspects(codeStamp)) {
    const auto entry = entries_.find(id);
    // `find` and `watch` only make entries under names that parse.
    const DeployedName name = DeployedName::parse(id).value_or(DeployedName{});
    if (entry != entries_.end() && entry->second.code != codeToRun(name))
      changed.push_back(entry->second.program);
  }
  if (!changed.empty()) {
    isMachineStale_ = true;
    engine_.compiler().forget(changed);
    std::erase_if(entries_, [](const auto& entry) { return entry.second.program->isForgotten; });
  }
  ownChanges_ = {};
  ++codeChanges_;
  codeStamp_ = codeStamp;
}

void DeployedPrograms::forgetMachine() noexcept { isMachineStale_ = false; }

const Type* DeployedPrograms::loadType(std::string_view id) {
  TypeTable& types = engine_.runtime().types;
  if (const Type* type = types.find(id)) return type;
  const std::optional<DeployedName> name = DeployedName::parse(id);
  Program* program = name ? find(name->id()) : nullptr;
  if (program == nullptr || program->hasErrors || program->isBeingChecked()) return nullptr;
  engine_.link(*program);
  return types.find(id);
}

}  // namespace cvm
