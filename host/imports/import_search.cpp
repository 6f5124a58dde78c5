#include "host/imports/import_search.h"

#include <algorithm>
#include <set>

#include "host/files.h"
#include "host/imports/paths.h"
#include "host/joined.h"
#include "runtime/number/format.h"

namespace cvm {
namespace {

constexpr std::string_view kExtension = ".cdc";
/// The networks of flow.json that a local ledger stands in for, in order of preference.
constexpr std::string_view kLocalNetworks[] = {"emulator", "testing"};

/// Whether there is a file at `path`; if not, it counts as searched.
bool tryFile(const std::string& path, std::vector<std::string>& searched) {
  if (isRegularFile(path)) return true;
  if (std::find(searched.begin(), searched.end(), path) == searched.end()) searched.push_back(path);
  return false;
}

std::string withExtension(std::string path) {
  if (!path.ends_with(kExtension)) path += kExtension;
  return path;
}

std::string findBeside(const std::string& folder, std::string_view location,
                       std::vector<std::string>& searched) {
  std::string path = joinPath(folder, location);
  if (!isRegularFile(path)) path = withExtension(std::move(path));
  return tryFile(path, searched) ? path : std::string();
}

/// The addresses that a flow.json gives, the likeliest first.
std::vector<uint64_t> addressesIn(const FlowProject::Contract* entry) {
  std::vector<uint64_t> addresses;
  if (entry == nullptr) return addresses;
  for (const std::string_view network : kLocalNetworks) {
    if (const auto found = entry->addresses.find(network); found != entry->addresses.end()) {
      addresses.push_back(found->second);
    }
  }
  for (const auto& [network, address] : entry->addresses) addresses.push_back(address);
  return addresses;
}

}  // namespace

Importer::Result ImportSearch::find(const ImportDecl& declaration, std::string_view name,
                                    const std::string& importerPath,
                                    std::optional<uint64_t> importerAccount) {
  Importer::Result result = declaration.origin == ImportDecl::Origin::Address
                                ? deployed_.findAtAddress(declaration.address, name)
                                : findByName(declaration, name, folderOf(importerPath), importerAccount);
  if (result.program != nullptr && result.program->isBeingChecked())
    result.explanation = describeCycle(*result.program);
  return result;
}

// Each program that is being checked was started by an import in the one before it.
std::string ImportSearch::describeCycle(const Program& start) const {
  std::string text;
  for (const Program& program : compiler_.programs()) {
    if (&program == &start || (!text.empty() && program.isBeingChecked()))
      text += program.source->path() + " -> ";
  }
  return text + start.source->path();
}

std::optional<Importer::Result> ImportSearch::findDeployedFor(std::string_view contract,
                                                              const std::string& importerPath) {
  if (deployed_.holdersOf(contract).empty()) return std::nullopt;
  std::vector<std::string> searched;
  return findDeployed(contract, findInProjects(folderOf(importerPath), contract, searched), {});
}

Importer::Result ImportSearch::findByName(const ImportDecl& declaration, std::string_view name,
                                          const std::string& folder,
                                          std::optional<uint64_t> importerAccount) {
  const std::string_view location = declaration.location;
  const std::string_view stem = stemOf(location);
  const std::string_view contract = name.empty() ? stem : name;
  std::vector<std::string> searched;
  std::string path = options_.searchesNearby ? findBeside(folder, location, searched) : "";
  const FlowProject::Contract* entry = findInProjects(folder, contract, searched);
  if (auto deployed = findDeployed(contract, entry, importerAccount)) return *deployed;
  if (Program* supplied = checkSupplied(std::string(location))) return {supplied};
  if (path.empty()) path = findSource(entry, contract, searched);
  if (path.empty() && stem != contract)
    path = findSource(findInProjects(folder, stem, searched), stem, searched);
  if (!path.empty()) return {&checkFile(declaration, path)};
  const std::string files = searched.empty() ? "" : joined(searched, ", ") + " and ";
  const std::string advice = options_.searchesNearby
                                 ? "name a folder that holds " + std::string(contract) + ".cdc with -I"
                                 : "this engine reads imports from no files outside its import folders";
  return {nullptr, "searched " + files + deployed_.ledgerName() + "; " + advice};
}

std::optional<Importer::Result> ImportSearch::findDeployed(std::string_view contract,
                                                           const FlowProject::Contract* entry,
                                                           std::optional<uint64_t> importerAccount) {
  const std::vector<uint64_t> holders = deployed_.holdersOf(contract);
  if (holders.empty()) return std::nullopt;
  std::vector<uint64_t> preferred = addressesIn(entry);
  if (importerAccount) preferred.push_back(*importerAccount);
  if (holders.size() == 1) preferred.push_back(holders.front());
  const auto chosen = std::find_first_of(preferred.begin(), preferred.end(), holders.begin(), holders.end());
  if (chosen != preferred.end()) return deployed_.findAtAddress(*chosen, contract);
  return Importer::Result{nullptr, "it is deployed in several accounts (" +
                                       joined(holders, ", ", addressToString) +
                                       "); import it from an address, or give it an alias in flow.json"};
}

const FlowProject::Contract* ImportSearch::findInProjects(const std::string& folder,
                                                          std::string_view contract,
                                                          std::vector<std::string>& searched) {
  if (!options_.searchesNearby) return nullptr;
  for (const std::string& path : findUpwards(folder, "flow.json")) {
    if (!projects_.contains(path)) projects_.emplace(path, FlowProject::read(path));
    if (const FlowProject::Contract* entry = projects_.at(path).find(contract)) return entry;
    if (std::find(searched.begin(), searched.end(), path) == searched.end()) searched.push_back(path);
  }
  return nullptr;
}

std::string ImportSearch::findSource(const FlowProject::Contract* entry, std::string_view contract,
                                     std::vector<std::string>& searched) const {
  if (entry != nullptr && !entry->source.empty() && tryFile(entry->source, searched)) return entry->source;
  for (const std::string& folder : options_.importFolders) {
    std::string path = joinPath(folder, std::string(contract).append(kExtension));
    if (tryFile(path, searched)) return path;
  }
  return {};
}

Program& ImportSearch::checkFile(const ImportDecl& declaration, const std::string& path) {
  if (lastFile_.declaration == &declaration && lastFile_.path == path) return *lastFile_.program;
  const std::string canonical = canonicalPath(path);
  if (!files_.contains(canonical)) files_.emplace(canonical, identify(path));
  SourceUnit unit = files_.at(canonical);
  unit.text = readFile(path);
  Program& program = compiler_.check(std::move(unit));
  lastFile_ = {&declaration, path, &program};
  return program;
}

Program* ImportSearch::checkSupplied(const std::string& location) {
  if (!supplied_.contains(location)) {
    std::optional<std::string> text = options_.supplyImport ? options_.supplyImport(location) : std::nullopt;
    if (!text) return nullptr;
    SourceUnit unit = identify(withExtension(location));
    unit.text = std::move(*text);
    supplied_.emplace(location, std::move(unit));
  }
  return &compiler_.check(supplied_.at(location));
}

void ImportSearch::startAfresh() {
  projects_.clear();
  files_.clear();
  supplied_.clear();
  firstProgram_ = compiler_.programs().size();
  compiler_.forgetUndeployed();
}

// The file may be one that was opened to be run, and another may have taken the location that its name gives.
SourceUnit ImportSearch::identify(const std::string& path) {
  const std::string usual = "S." + std::string(stemOf(path));
  const std::deque<Program>& programs = compiler_.programs();
  std::set<std::string_view> taken;
  for (size_t index = firstProgram_; index < programs.size(); ++index) {
    const Program& program = programs[index];
    if (!program.name.starts_with(usual) || program.source == nullptr) continue;
    if (program.name == usual && isSameFile(program.source->path(), path)) return {program.source->path()};
    taken.insert(program.name);
  }
  if (!taken.contains(usual)) return {path};
  for (unsigned number = 2;; ++number) {
    std::string location = usual + "_" + std::to_string(number);
    if (!taken.contains(location)) return {.path = path, .location = std::move(location)};
  }
}

}  // namespace cvm
