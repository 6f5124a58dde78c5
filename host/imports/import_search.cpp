#include "host/imports/import_search.h"

#include <algorithm>
#include <set>

#include "host/imports/missing_contracts.h"
#include "host/imports/paths.h"
#include "host/imports/system_table.h"
#include "host/support/files.h"
#include "host/support/joined.h"
#include "runtime/number/format.h"

namespace cvm {
namespace {

constexpr std::string_view kExtension = ".cdc";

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

bool isSystemAddress(uint64_t address, std::string_view contract) {
  const SystemContract* system = findSystemContract(contract);
  return system != nullptr && system->account.on(Network::Emulator) == address;
}

}  // namespace

Importer::Result ImportSearch::find(const ImportDecl& declaration, std::string_view name,
                                    const std::string& importerPath,
                                    std::optional<uint64_t> importerAccount) {
  Importer::Result result;
  if (declaration.origin == ImportDecl::Origin::Address) {
    result = findAtAddress(declaration.address, name);
  } else {
    Quest quest = beginQuest(declaration.location, name, importerPath);
    result = findByName(declaration, quest, importerAccount);
    if (quest.entry) result.canonical = quest.entry->contract->canonical;
  }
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
                                                              std::string_view location,
                                                              const std::string& importerPath) {
  if (deployed_.holdersOf(contract).empty()) return std::nullopt;
  return findDeployed(beginQuest(location, contract, importerPath), {});
}

ImportSearch::Quest ImportSearch::beginQuest(std::string_view location, std::string_view name,
                                             const std::string& importerPath) {
  Quest quest{folderOf(importerPath), location, std::string(name.empty() ? stemOf(location) : name)};
  if (!options_.searchesNearby) return quest;
  quest.beside = findBeside(quest.folder, location, quest.searched);
  quest.entry = projects_.find(quest.folder, {location, quest.contract, quest.beside}, quest.searched);
  if (quest.entry && !quest.entry->contract->canonical.empty())
    quest.contract = quest.entry->contract->canonical;
  return quest;
}

Importer::Result ImportSearch::findByName(const ImportDecl& declaration, Quest& quest,
                                          std::optional<uint64_t> importerAccount) {
  const SystemContract* meant = quest.entry ? quest.entry->systemContractOn(options_.network) : nullptr;
  // A project may deploy a copy of a system contract, and its alias still means the original.
  const bool isCopied = meant != nullptr && quest.entry->isDeployedOn(options_.network);
  if (Program* system = findSystemProgram(isCopied ? meant : nullptr)) return {system};
  if (auto deployed = findDeployed(quest, importerAccount)) return *deployed;
  if (Program* supplied = checkSupplied(std::string(quest.location))) return {supplied};
  if (Program* system = findSystemProgram(meant)) return {system};
  if (const std::string path = findFile(quest); !path.empty()) return {&checkFile(declaration, path)};
  if (Program* system = findSystemProgram(findSystemContract(quest.contract))) return {system};
  return {nullptr, explainAbsence(quest)};
}

Importer::Result ImportSearch::findAtAddress(uint64_t address, std::string_view contract) {
  Importer::Result result = deployed_.findAtAddress(address, contract);
  if (result.program != nullptr) return result;
  if (std::string advice = adviceOnMissing(address, contract); !advice.empty())
    result.explanation = std::move(advice);
  return result;
}

std::string ImportSearch::adviceOnMissing(uint64_t address, std::string_view contract) const {
  const SystemContract* system = findSystemContract(contract);
  if (system == nullptr || !options_.makeHooks) return {};
  const SystemAccount& account = system->account;
  if (address == account.on(Network::Emulator)) return missingSystemContract(*system);
  if (address != account.on(Network::Mainnet) && address != account.on(Network::Testnet)) return {};
  return "that is its address on a public network; here the system contract is at " +
         addressToString(account.on(Network::Emulator)) + ", and `import \"" + std::string(contract) +
         "\"` finds it";
}

Program* ImportSearch::findSystemProgram(const SystemContract* system) {
  if (system == nullptr) return nullptr;
  return deployed_.findAtAddress(system->account.on(Network::Emulator), system->name).program;
}

std::optional<Importer::Result> ImportSearch::findDeployed(const Quest& quest,
                                                           std::optional<uint64_t> importerAccount) {
  const std::vector<uint64_t> holders = deployed_.holdersOf(quest.contract);
  if (holders.empty()) return std::nullopt;
  std::vector<uint64_t> preferred;
  if (quest.entry) preferred = quest.entry->addresses(options_.network);
  if (importerAccount) preferred.push_back(*importerAccount);
  // A system contract arrives unasked, so it must not make a user's contract of its name ambiguous.
  std::vector<uint64_t> own = holders;
  if (own.size() > 1)
    std::erase_if(own, [&](uint64_t holder) { return isSystemAddress(holder, quest.contract); });
  if (own.size() == 1) preferred.push_back(own.front());
  const auto chosen = std::ranges::find_first_of(preferred, holders);
  if (chosen != preferred.end()) return deployed_.findAtAddress(*chosen, quest.contract);
  return Importer::Result{nullptr, "it is deployed in several accounts (" +
                                       joined(holders, ", ", addressToString) +
                                       "); import it from an address, or give it an alias in flow.json"};
}

std::string ImportSearch::findFile(Quest& quest) {
  if (!quest.beside.empty()) return quest.beside;
  std::string path = findSource(quest.entry, quest.contract, quest.searched);
  const std::string_view stem = stemOf(quest.location);
  if (!path.empty() || stem == quest.contract) return path;
  std::optional<ProjectEntry> entry;
  if (options_.searchesNearby) entry = projects_.find(quest.folder, {stem, stem}, quest.searched);
  return findSource(entry, stem, quest.searched);
}

std::string ImportSearch::findSource(const std::optional<ProjectEntry>& entry, std::string_view contract,
                                     std::vector<std::string>& searched) const {
  if (entry && !entry->contract->source.empty() && tryFile(entry->contract->source, searched))
    return entry->contract->source;
  for (const std::string& folder : options_.importFolders) {
    std::string path = joinPath(folder, std::string(contract).append(kExtension));
    if (tryFile(path, searched)) return path;
  }
  return {};
}

std::string ImportSearch::explainAbsence(const Quest& quest) const {
  if (quest.location == "Test" || quest.location == "BlockchainHelpers")
    return "only a test can import " + std::string(quest.location) + "; run the file with `cvm test`";
  const std::string files = quest.searched.empty() ? "" : joined(quest.searched, ", ") + " and ";
  const std::string places = "searched " + files + deployed_.ledgerName() + "; ";
  if (!options_.searchesNearby)
    return places + "this engine reads imports from no files outside its import folders";
  if (quest.entry && quest.entry->contract->origin) return places + missingDependency(quest.contract);
  const SystemContract* system = findSystemContract(quest.contract);
  if (system != nullptr && options_.makeHooks) return places + missingSystemContract(*system);
  const bool isInProject =
      std::ranges::any_of(quest.searched, [](auto& path) { return path.ends_with(kProjectFileName); });
  return places + (isInProject && !quest.entry ? "list it under \"contracts\" in flow.json, or " : "") +
         "name a folder that holds " + quest.contract + ".cdc with -I";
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
  projects_.forget();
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
