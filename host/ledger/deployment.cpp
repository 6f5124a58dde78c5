#include "host/ledger/deployment.h"

#include "host/ledger/ledger.h"
#include "host/ledger/pin_imports.h"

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
  return pinImports(parsed, [&](const ImportDecl& import, std::string_view item) -> std::optional<uint64_t> {
    const Program* program =
        ledger.imports().find(import, item, parsed.source().path(), name.address).program;
    if (program == nullptr) return std::nullopt;
    if (const auto deployed = DeployedName::parse(program->name)) return deployed->address;
    problems.push_back(problemAt(parsed.source(), import.locationRange,
                                 "a deployed contract can import only what is deployed too"));
    problems.back().help.push_back("first run `cvm deploy` on " + program->source->path());
    return std::nullopt;
  });
}

}  // namespace

Report deployContract(Engine& engine, uint64_t address, const std::string& path, std::string content,
                      const Invocation& arguments) {
  Report rejection{.kind = RunKind::Transaction};
  const ParsedSource parsed(path, std::move(content));
  const CompositeDecl* contract = soleContractOf(parsed.syntax());
  rejection.diagnostics = parsed.problems();
  if (contract == nullptr && rejection.diagnostics.empty()) {
    rejection.diagnostics.push_back(problemAt(
        parsed.source(), {}, "a file to deploy must declare exactly one contract or contract interface"));
  }
  if (contract == nullptr) return rejection;

  Ledger& ledger = Ledger::of(engine);
  const DeployedName name{address, contract->name.text};
  const std::string code = codeOf(ledger, name, parsed, rejection.diagnostics);
  if (!rejection.diagnostics.empty()) return rejection;
  // Checked here under the file's own path, so that errors and warnings point at the file.
  const Program& program = engine.compiler().check(
      {path, code, name.location(), std::string(name.contract), ProgramKind::Contract});
  rejection.diagnostics = program.diagnostics;
  if (program.hasErrors) return rejection;
  Report report = engine.perform(RunKind::Transaction, [&](Report& /*report*/) {
    Contracts& contracts = ledger.contracts();
    if (!contracts.codeOf(address, name.contract).empty())
      return contracts.update(address, name.contract, code);
    contracts.add(address, name.contract, code,
                  [&](auto parameters) { return engine.readArguments(arguments, parameters); });
  });
  report.diagnostics = std::move(rejection.diagnostics);  // A copy could fail, and the change is committed.
  return report;
}

}  // namespace cvm
