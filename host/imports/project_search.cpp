#include "host/imports/project_search.h"

#include <algorithm>

#include "host/imports/paths.h"
#include "host/imports/system_table.h"
#include "host/support/files.h"

namespace cvm {
namespace {

/// A name that is an entry's means that entry. A path means the entry with that source, and of several
/// the one that is called as the contract is.
const FlowProject::Contract* entryFor(const FlowProject& project, const ProjectSearch::Query& query) {
  if (const FlowProject::Contract* named = project.find(query.location)) return named;
  const FlowProject::Contract* namesake = project.find(query.contract);
  const std::string file(query.file);
  if (file.empty() || (namesake != nullptr && isSameFile(namesake->source, file))) return namesake;
  for (const auto& [name, contract] : project.contracts) {
    if (isSameFile(contract.source, file)) return &contract;
  }
  return namesake;
}

}  // namespace

std::optional<uint64_t> ProjectEntry::addressOn(std::string_view network) const {
  const std::optional<uint64_t> alias = project->aliasOf(*contract, network);
  return alias ? alias : project->targetOf(*contract, network);
}

std::vector<uint64_t> ProjectEntry::addresses(std::string_view network) const {
  std::vector<std::string_view> networks = {network, nameOf(Network::Emulator), nameOf(Network::Testing)};
  for (const auto& [other, address] : contract->aliases) networks.emplace_back(other);
  for (const FlowProject::Deployment& deployment : project->deployments) {
    if (deployment.contract == contract->name) networks.emplace_back(deployment.network);
  }
  std::vector<uint64_t> found;
  for (const std::string_view each : networks) {
    if (const std::optional<uint64_t> address = addressOn(each)) found.push_back(*address);
  }
  return found;
}

// The local ledger has the system contracts at the emulator's addresses, whichever network it stands in for.
const SystemContract* ProjectEntry::systemContractOn(std::string_view network) const {
  const SystemContract* system = findSystemContract(contract->declaredName());
  if (system == nullptr || system->rank > SystemContract::Rank::Common) return nullptr;
  if (const std::optional<uint64_t> alias = project->aliasOf(*contract, network)) {
    const auto& usual = system->account.addresses;
    return std::ranges::find(usual, *alias) != usual.end() ? system : nullptr;
  }
  const bool isDownloaded = contract->origin && !isDeployedOn(network);
  return isDownloaded ? contract->origin->system() : nullptr;
}

std::vector<std::string> ProjectSearch::pathsFor(const std::string& folder) const {
  if (!namedPaths_.empty()) return {namedPaths_.front()};
  std::vector<std::string> paths = findUpwards(folder, kProjectFileName);
  const std::string here(kProjectFileName);
  const auto isHere = [&](const std::string& path) { return isSameFile(path, here); };
  if (isRegularFile(here) && std::ranges::none_of(paths, isHere)) paths.push_back(here);
  return paths;
}

const FlowProject& ProjectSearch::projectAt(const std::string& path) {
  if (!projects_.contains(path))
    projects_.emplace(path, namedPaths_.empty() ? FlowProject::read(path) : FlowProject::read(namedPaths_));
  return projects_.at(path);
}

std::optional<ProjectEntry> ProjectSearch::find(const std::string& folder, const Query& query,
                                                std::vector<std::string>& searched) {
  for (const std::string& path : pathsFor(folder)) {
    const FlowProject& project = projectAt(path);
    if (const FlowProject::Contract* contract = entryFor(project, query))
      return ProjectEntry{&project, contract};
    if (std::ranges::find(searched, path) == searched.end()) searched.push_back(path);
  }
  return std::nullopt;
}

const FlowProject* ProjectSearch::nearest(const std::string& folder) {
  const std::vector<std::string> paths = pathsFor(folder);
  return paths.empty() ? nullptr : &projectAt(paths.front());
}

}  // namespace cvm
