#include "host/testing/contract_directory.h"

#include <filesystem>

#include "host/imports/paths.h"
#include "host/imports/system_cache.h"
#include "host/imports/system_table.h"
#include "host/ledger/pin_imports.h"
#include "host/support/files.h"

namespace cvm {
namespace {

namespace fs = std::filesystem;

bool isSystemProgram(const Program& program) {
  const std::optional<DeployedName> name = DeployedName::parse(program.name);
  const SystemContract* contract = name ? findSystemContract(name->contract) : nullptr;
  return contract != nullptr && contract->account.on(Network::Testing) == name->address &&
         program.source->path() == program.name;
}

}  // namespace

ContractDirectory::ContractDirectory(EnvironmentOptions options)
    : options_(std::move(options)), project_(FlowProject::read(options_.projectPaths)) {}

// `flow test` stops short of the last of these.
std::optional<uint64_t> ContractDirectory::addressOf(std::string_view name) const {
  constexpr std::string_view kNetwork = nameOf(Network::Testing);
  const FlowProject::Contract* entry = project_.find(name);
  if (const auto alias = entry != nullptr ? project_.aliasOf(*entry, kNetwork) : std::nullopt) return alias;
  if (const SystemContract* system = findSystemContract(name)) return system->account.on(Network::Testing);
  return entry != nullptr ? project_.targetOf(*entry, kNetwork) : std::nullopt;
}

std::optional<DeployedName> ContractDirectory::resolve(const ImportDecl& declaration, std::string_view name,
                                                       const Program& importer) const {
  return resolve(declaration, name, isSystemProgram(importer) ? Viewpoint::System : Viewpoint::Project);
}

std::string ContractDirectory::pin(const ParsedSource& code) const {
  return pinImports(code, [this](const ImportDecl& import, std::string_view name) {
    return import.origin == ImportDecl::Origin::Identifier ? std::nullopt
                                                           : resolve(import, name, Viewpoint::Project);
  });
}

std::optional<DeployedName> ContractDirectory::resolve(const ImportDecl& declaration, std::string_view name,
                                                       Viewpoint viewpoint) const {
  if (name.empty()) name = stemOf(declaration.location);
  const SystemContract* system = findSystemContract(name);
  if (system != nullptr &&
      (viewpoint == Viewpoint::System || declaration.origin == ImportDecl::Origin::Identifier))
    return DeployedName{system->account.on(Network::Testing), name};
  if (declaration.origin == ImportDecl::Origin::Address) return DeployedName{declaration.address, name};
  std::optional<uint64_t> address = addressOf(name);
  if (!address && !declaration.items.empty()) address = addressOf(declaration.items.front().name.text);
  return address ? std::optional(DeployedName{*address, name}) : std::nullopt;
}

std::string ContractDirectory::projectSource(std::string_view name) const {
  const FlowProject::Contract* entry = project_.find(name);
  return entry != nullptr && isRegularFile(entry->source) ? entry->source : std::string();
}

std::string ContractDirectory::missingSource(std::string_view name) const {
  const FlowProject::Contract* entry = project_.find(name);
  return entry != nullptr && !isRegularFile(entry->source) ? entry->source : std::string();
}

bool ContractDirectory::isMissingDependency(std::string_view name) const {
  const FlowProject::Contract* entry = project_.find(name);
  return entry != nullptr && entry->origin && !isRegularFile(entry->source);
}

std::string ContractDirectory::systemSource(std::string_view name) {
  if (std::string path = findSystemSource(name, options_); !path.empty()) return path;
  if (std::string path = projectSource(name); !path.empty()) return path;
  if (!installed_) findInstalled();
  const auto found = installed_->find(name);
  return found != installed_->end() ? found->second : std::string();
}

// Of two files with one name, the shorter path wins. Only packages with "flow" in their names are searched.
void ContractDirectory::findInstalled() {
  auto& paths = installed_.emplace();
  for (const std::string_view folder : {"imports", "node_modules"}) {
    std::error_code error;
    fs::recursive_directory_iterator entry(joinPath(folderOf(project_.path), folder),
                                           fs::directory_options::skip_permission_denied, error);
    for (; !error && entry != fs::recursive_directory_iterator(); entry.increment(error)) {
      const std::string path = entry->path().string();
      const std::string name = entry->path().filename().string();
      if (folder == "node_modules" && entry.depth() == 0 && name.find("flow") == std::string::npos)
        entry.disable_recursion_pending();
      if (!name.ends_with(".cdc")) continue;
      std::string& best = paths[std::string(stemOf(name))];
      if (best.empty() || std::pair(path.size(), path) < std::pair(best.size(), best)) best = path;
    }
  }
}

void ContractDirectory::noteOrigin(const std::string& text, const std::string& path) {
  origins_[text] = path;
}

std::string ContractDirectory::originOf(std::string_view text) const {
  const auto found = origins_.find(text);
  return found != origins_.end() ? found->second : std::string();
}

}  // namespace cvm
