#include "host/ledger/deployment.h"

#include "host/imports/system_table.h"
#include "host/ledger/ledger.h"
#include "host/ledger/pin_imports.h"
#include "host/ledger/update_rules.h"
#include "host/support/files.h"

namespace cvm {
namespace {

Diagnostic problemAt(const Source& source, SourceRange range, std::string message) {
  return {.code = std::string(codeName(AbortCode::InvalidContractDeployment)),
          .message = std::move(message),
          .place = Excerpt::of(source, range)};
}

/// The code to deploy. An import that leads to a file rather than to an account adds a problem.
std::string codeOf(Ledger& ledger, const DeployedName& name, const ParsedSource& parsed,
                   std::vector<Diagnostic>& problems) {
  return pinImports(
      parsed, [&](const ImportDecl& import, std::string_view item) -> std::optional<DeployedName> {
        const Program* program =
            ledger.imports().find(import, item, parsed.source().path(), name.address).program;
        if (program == nullptr) return std::nullopt;
        if (const auto deployed = DeployedName::parse(program->name)) return deployed;
        problems.push_back(problemAt(parsed.source(), import.locationRange,
                                     "a deployed contract can import only what is deployed too"));
        const std::string& path = program->source->path();
        problems.back().help.push_back("first run `cvm deploy` on " + path +
                                       ", or list it under \"deployments\"");
        if (findSystemContract(stemOf(path)) != nullptr)
          problems.back().help.emplace_back("if it is the system contract, run `cvm deps install`");
        return std::nullopt;
      });
}

/// A project that lists such a contract means to update the emulator's, as it could not start one by itself.
bool needsBootstrap(std::string_view contract) {
  const SystemContract* system = findSystemContract(contract);
  return system != nullptr && !(system->administrator.empty() && system->arguments.empty());
}

/// The ledger knows the new code only by its identifier, so this finds the place in the user's file.
void pointAtForbiddenChange(Diagnostic& refusal, const std::string& oldCode, const Program& program) {
  const ParsedSource before(program.name, oldCode);
  const std::vector<Diagnostic> problems =
      checkUpdate(before.syntax(), program.checked->syntax, *program.source);
  if (problems.empty()) return;
  refusal.place = problems.front().place;
  refusal.help.emplace_back("Flow allows no such update; while developing, deploy to a new ledger");
}

enum class Origin : bool { File, Project };

DeploymentOutcome deploy(Engine& engine, uint64_t address, const std::string& path, std::string content,
                         const Invocation& arguments, Origin origin) {
  DeploymentOutcome outcome{ContractChange::Failed, {.kind = RunKind::Transaction}};
  std::vector<Diagnostic>& problems = outcome.report.diagnostics;
  const ParsedSource parsed(path, std::move(content));
  const CompositeDecl* contract = soleContractOf(parsed.syntax());
  problems = parsed.problems();
  if (contract == nullptr && problems.empty()) {
    problems.push_back(problemAt(parsed.source(), {},
                                 "a file to deploy must declare exactly one contract or contract interface"));
  }
  if (contract == nullptr) return outcome;

  Ledger& ledger = Ledger::of(engine);
  const DeployedName name{address, contract->name.text};
  if (origin == Origin::File || !needsBootstrap(name.contract)) ledger.hooks().willDeploy(name);
  const std::string code = codeOf(ledger, name, parsed, problems);
  if (!problems.empty()) return outcome;
  // Checked here under the file's own path, so that errors and warnings point at the file.
  const Program& program = engine.compiler().check(
      {path, code, name.location(), std::string(name.contract), ProgramKind::Contract});
  problems = program.diagnostics;
  if (program.hasErrors) return outcome;
  if (origin == Origin::Project && ledger.store().read({address, Domain::Code, name.contract}) == code) {
    outcome.change = ContractChange::Unchanged;
    return outcome;
  }

  bool isUpdate = false;
  Report report = engine.perform(RunKind::Transaction, [&](Report& /*report*/) {
    Contracts& contracts = ledger.contracts();
    ledger.hooks().accountSigns(address);
    isUpdate = !contracts.codeOf(address, name.contract).empty();
    if (isUpdate) return contracts.update(address, name.contract, code);
    contracts.add(address, name.contract, code,
                  [&](auto parameters) { return engine.readArguments(arguments, parameters); });
  });
  if (isUpdate && report.failure &&
      report.failure->diagnostic.code == codeName(AbortCode::InvalidContractDeployment))
    pointAtForbiddenChange(report.failure->diagnostic,
                           ledger.store().read({address, Domain::Code, name.contract}), program);
  report.diagnostics = std::move(problems);  // A copy could fail, and the change is committed.
  if (!report.failure) outcome.change = isUpdate ? ContractChange::Updated : ContractChange::Added;
  outcome.report = std::move(report);
  return outcome;
}

}  // namespace

Report deployContract(Engine& engine, uint64_t address, const std::string& path, std::string content,
                      const Invocation& arguments) {
  return deploy(engine, address, path, std::move(content), arguments, Origin::File).report;
}

DeploymentOutcome deployForProject(Engine& engine, uint64_t address, const std::string& path,
                                   std::string content, const Invocation& arguments) {
  return deploy(engine, address, path, std::move(content), arguments, Origin::Project);
}

}  // namespace cvm
