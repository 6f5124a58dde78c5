#include "host/testing/contract_directory.h"

#include <filesystem>

#include "host/files.h"
#include "host/imports/paths.h"
#include "host/ledger/pin_imports.h"
#include "host/testing/system_table.h"

namespace cvm {
namespace {

namespace fs = std::filesystem;

bool isSystemProgram(const Program& program) {
  const std::optional<DeployedName> name = DeployedName::parse(program.name);
  const SystemContract* contract = name ? findSystemContract(name->contract) : nullptr;
  return contract != nullptr && contract->address == name->address && program.source->path() == program.name;
}

}  // namespace

ContractDirectory::ContractDirectory(const std::string& projectPath, std::vector<std::string> importFolders)
    : project_(projectPath.empty() ? FlowProject{} : FlowProject::read(projectPath)),
      projectFolder_(folderOf(projectPath)),
      importFolders_(std::move(importFolders)) {}

std::optional<uint64_t> ContractDirectory::addressOf(std::string_view name) const {
  if (const FlowProject::Contract* entry = project_.find(name)) {
    if (const auto alias = entry->addresses.find("testing"); alias != entry->addresses.end())
      return alias->second;
  }
  const SystemContract* contract = findSystemContract(name);
  return contract != nullptr ? std::optional(contract->address) : std::nullopt;
}

std::optional<DeployedName> ContractDirectory::resolve(const ImportDecl& declaration, std::string_view name,
                                                       const Program& importer) const {
  return resolve(declaration, name, isSystemProgram(importer) ? Viewpoint::System : Viewpoint::Project);
}

std::string ContractDirectory::pin(const std::string& path, std::string code, Viewpoint viewpoint) const {
  const ParsedSource parsed(path, std::move(code));
  return pinImports(parsed, [&](const ImportDecl& import, std::string_view name) -> std::optional<uint64_t> {
    const std::optional<DeployedName> contract = resolve(import, name, viewpoint);
    if (!contract || import.origin == ImportDecl::Origin::Identifier) return std::nullopt;
    return contract->address;
  });
}

std::optional<DeployedName> ContractDirectory::resolve(const ImportDecl& declaration, std::string_view name,
                                                       Viewpoint viewpoint) const {
  if (name.empty()) name = stemOf(declaration.location);
  const SystemContract* system = findSystemContract(name);
  if (system != nullptr &&
      (viewpoint == Viewpoint::System || declaration.origin == ImportDecl::Origin::Identifier))
    return DeployedName{system->address, name};
  if (declaration.origin == ImportDecl::Origin::Address) return DeployedName{declaration.address, name};
  std::optional<uint64_t> address = addressOf(name);
  if (!address && !declaration.items.empty()) address = addressOf(declaration.items.front().name.text);
  return address ? std::optional(DeployedName{*address, name}) : std::nullopt;
}

std::string ContractDirectory::projectSource(std::string_view name) const {
  const FlowProject::Contract* entry = project_.find(name);
  return entry != nullptr && isRegularFile(entry->source) ? entry->source : std::string();
}

std::string ContractDirectory::systemSource(std::string_view name) {
  for (const std::string& folder : importFolders_) {
    if (std::string path = joinPath(folder, std::string(name) + ".cdc"); isRegularFile(path)) return path;
  }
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
    fs::recursive_directory_iterator entry(joinPath(projectFolder_, folder),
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

void ContractDirectory::noteOrigin(std::string text, std::string path) {
  origins_.insert_or_assign(std::move(text), std::move(path));
}

std::string ContractDirectory::originOf(std::string_view text) const {
  const auto found = origins_.find(text);
  return found != origins_.end() ? found->second : std::string();
}

}  // namespace cvm
