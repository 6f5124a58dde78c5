#include "tools/cli/slips.h"

#include <algorithm>

#include "host/imports/flow_project.h"
#include "host/imports/paths.h"
#include "host/ledger/ledger.h"
#include "host/support/files.h"
#include "tools/cli/console.h"
#include "tools/cli/engine_flags.h"

namespace cvm {
namespace {

/// An empty one if there is none, or it is faulty: whatever needs the project says so itself.
FlowProject projectIfAny(const CommandLine& line) try {
  return FlowProject::read(projectPathsOf(line, line.operands().empty() ? "" : line.file()));
} catch (const FileError&) {
  return {};
}

bool isKnownNetwork(const CommandLine& line, const std::string& network) {
  constexpr std::array<std::string_view, 4> kUsual = {"emulator", "testing", "testnet", "mainnet"};
  if (std::ranges::count(kUsual, network) != 0) return true;
  const FlowProject project = projectIfAny(line);
  const auto hasAlias = [&](const auto& entry) { return entry.second.aliases.contains(network); };
  return project.forks.contains(network) || std::ranges::any_of(project.contracts, hasAlias) ||
         std::ranges::count(project.deployments, network, &FlowProject::Deployment::network) != 0;
}

}  // namespace

void warnOfUnknownNames(const CommandLine& line) {
  for (const std::string& folder : line.values(kImportFolder)) {
    if (!folder.empty() && !isFolder(folder)) showWarning("usage", "-I names no folder: " + folder);
  }
  const std::optional<std::string> network = line.value({&kNetwork, &kShortNetwork});
  if (network && !isKnownNetwork(line, *network))
    showWarning("usage", "no alias or deployment of flow.json is for the network `" + *network + "`");
}

void warnOfEmptyLedger(const CommandLine& line) {
  showWarning("usage", "there was no ledger '" + line.value(kState).value_or("") +
                           "', so the script has read an empty one");
}

void warnOfUndeployedContracts(const CommandLine& line, const Program& program) {
  std::vector<Program*> fromFiles = dependenciesOf(program);
  std::erase_if(fromFiles, [](const Program* imported) { return imported->isDeployed; });
  if (fromFiles.empty()) return;
  const FlowProject project = projectIfAny(line);
  for (const Program* imported : fromFiles) {
    const std::string& path = imported->source->path();
    const auto entry = std::ranges::find_if(
        project.contracts, [&](const auto& each) { return isSameFile(each.second.source, path); });
    if (entry == project.contracts.end()) continue;
    showWarning("usage", entry->first + " is not deployed in this ledger, so the transaction has used " +
                             path +
                             "; what it stored will not be seen once `cvm deploy` has added the contract");
  }
}

void warnIfFileContractIsHidden(Engine& engine, std::string_view contract) try {
  const std::string suffix = "." + std::string(contract);
  for (const std::string& id : Ledger::of(engine).store().names({0, Domain::Contract, "S."})) {
    if (!id.ends_with(suffix)) continue;
    showWarning("usage", "earlier transactions used " + std::string(contract) + " from its file, as " + id +
                             "; imports now mean the deployed contract, which does not see what they stored");
  }
} catch (const FileError&) {
  // Another process may hold the ledger by now. The deployment stands, and must not seem to have failed.
}

}  // namespace cvm
