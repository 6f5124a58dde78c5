// `cvm deploy`: adds a contract to an account or updates it, or does so for all those of a project.
#include <algorithm>

#include "compiler/diagnostics/render.h"
#include "host/imports/flow_project.h"
#include "host/imports/paths.h"
#include "host/ledger/contract_syntax.h"
#include "host/ledger/project_deployment.h"
#include "host/support/files.h"
#include "host/support/joined.h"
#include "runtime/number/format.h"
#include "tools/cli/console.h"
#include "tools/cli/engine_flags.h"
#include "tools/cli/slips.h"
#include "tools/cvm/commands/commands.h"

namespace cvm {
namespace {

constexpr Flag kUpdate{"--update", "", "no effect: what has changed is always updated"};

constexpr std::array kFlags = {
    &kJson,           &kRelaxedAccess, &kNoOptimization,  &kJit,     &kImportFolder, &kState,  &kSigner,
    &kArgumentsJson,  &kConfigPath,    &kShortConfigPath, &kNetwork, &kShortNetwork, &kUpdate, &kSeed,
    &kMaxComputation, &kMaxMemory,     &kMaxDepth};

/// In the order of ContractChange.
constexpr std::array<std::string_view, 4> kChangeWords = {"added", "updated", "unchanged", "failed"};

std::string wordFor(const ProjectContract& contract) {
  return std::string(kChangeWords[static_cast<size_t>(contract.outcome.change)]);
}

/// On standard error even with --json, where it would otherwise change the report of every such deployment.
void warnUnlessKept(const CommandLine& line) {
  if (!line.has(kState))
    showWarning("usage", "this deployment is kept nowhere; name a ledger with --state FILE to make it last");
}

ExitStatus deployFile(const CommandLine& line) {
  const std::string& path = line.file();
  const Invocation invocation = invocationOf(line);
  if (isFolder(path))
    throw UsageError(path + " is a folder; to deploy a project, run `cvm deploy` inside it");
  if (path.ends_with(".cbc")) throw UsageError("a ledger holds source code, so deploy the .cdc file");
  std::string content = readFile(path);
  if (invocation.signers.size() != 1)
    throw UsageError("name the one account to deploy to, as in --signer 0x1");
  const ParsedSource parsed(path, content);
  Engine engine(runningOptions(line));
  const Report report =
      deployContract(engine, invocation.signers.front(), path, std::move(content), invocation);
  const ExitStatus status = showOutcome(report, line);
  if (!report.succeeded()) return status;
  warnUnlessKept(line);
  warnIfFileContractIsHidden(engine, soleContractOf(parsed.syntax())->name.text);
  return status;
}

void requireDeployments(const FlowProject& project, const std::string& network) {
  std::vector<std::string> networks;
  for (const FlowProject::Deployment& deployment : project.deployments) {
    if (std::ranges::count(networks, deployment.network) == 0) networks.push_back(deployment.network);
  }
  if (std::ranges::count(networks, network) != 0) return;
  throw UsageError(project.path + " has no \"deployments\" for the network " + network +
                   (networks.empty() ? "" : "; with --network, choose from " + joined(networks, ", ")));
}

void showAsText(std::vector<ProjectContract>& contracts) {
  for (ProjectContract& contract : contracts) {
    printLine(wordFor(contract) + " " + printable(contract.name) + " at " +
              addressToString(contract.address));
    contract.outcome.report.events.clear();
    showReport(contract.outcome.report, false);
  }
}

void showAsJson(std::vector<ProjectContract>& contracts) {
  const auto rowOf = [](const ProjectContract& contract) {
    return JsonObject{{"name", contract.name},
                      {"address", addressToString(contract.address)},
                      {"status", wordFor(contract)}};
  };
  Report whole{.kind = RunKind::Transaction};
  for (ProjectContract& contract : contracts) appendReport(whole, std::move(contract.outcome.report));
  printJson(jsonOf(whole).add("contracts", Json::array(contracts, rowOf)).text());
}

ExitStatus deployAll(const CommandLine& line) {
  if (line.has(kSigner) || line.has(kArgumentsJson))
    throw UsageError("no file was given; without one, the accounts and arguments are those of flow.json");
  EngineOptions options = runningOptions(line);
  options.environment.projectPaths = projectPathsOf(line);
  if (options.environment.projectPaths.empty())
    throw UsageError("no file was given, and there is no flow.json");
  const FlowProject project = FlowProject::read(options.environment.projectPaths);
  requireDeployments(project, options.environment.network);

  Engine engine(std::move(options));
  std::vector<ProjectContract> contracts = deployProject(engine, project);
  const auto countOf = [&](ContractChange change) {
    return std::ranges::count(contracts, change,
                              [](const ProjectContract& each) { return each.outcome.change; });
  };
  const bool hasCommitted = countOf(ContractChange::Added) + countOf(ContractChange::Updated) != 0;
  const bool hasFailed = countOf(ContractChange::Failed) != 0;
  finishRun(hasCommitted && line.has(kState),
            [&] { line.has(kJson) ? showAsJson(contracts) : showAsText(contracts); });
  if (hasCommitted) warnUnlessKept(line);
  for (const ProjectContract& contract : contracts) {
    if (contract.outcome.change == ContractChange::Added) warnIfFileContractIsHidden(engine, contract.name);
  }
  return hasFailed ? ExitStatus::Failed : ExitStatus::Done;
}

ExitStatus deploy(const CommandLine& line) {
  return line.operands().empty() ? deployAll(line) : deployFile(line);
}

}  // namespace

constexpr Command kDeployCommand{
    "cvm deploy", "[FILE.cdc [ARG...]]",
    "Add a contract to the account of --signer, or update the one of that name.\n"
    "Each ARG goes to the contract's initialiser, which an update does not run.\n"
    "Without a file, it deploys the `deployments` of flow.json, and updates those that have changed.",
    kFlags, deploy};

}  // namespace cvm
