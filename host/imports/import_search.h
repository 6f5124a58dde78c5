// Finds what an import declaration names.
//
// An address is looked up in the ledger. A name or a path is the deployed contract of that name, if the
// ledger holds one, or else what the embedder supplies, or the system contract that flow.json says it is.
// Otherwise it is a file, sought beside the importer, then through flow.json, then in the import folders. The
// last resort is the system contract of that name.
#pragma once

#include <map>
#include <optional>

#include "host/environment.h"
#include "host/imports/project_search.h"

namespace cvm {

/// What the search needs to know of a ledger.
class ContractIndex {
 public:
  virtual ~ContractIndex() = default;

  virtual Importer::Result findAtAddress(uint64_t address, std::string_view contract) = 0;
  /// The accounts that have a contract of this name.
  virtual std::vector<uint64_t> holdersOf(std::string_view contract) = 0;
  /// What messages call the ledger.
  virtual std::string ledgerName() const = 0;
};

class ImportSearch {
 public:
  /// `options` must outlive it.
  ImportSearch(Compiler& compiler, ContractIndex& deployed, const EnvironmentOptions& options)
      : compiler_(compiler), deployed_(deployed), options_(options), projects_(options.projectPaths) {}

  /// `importerAccount` is where the file at `importerPath` is deployed, if it is.
  Importer::Result find(const ImportDecl& declaration, std::string_view name, const std::string& importerPath,
                        std::optional<uint64_t> importerAccount);

  /// As `Environment::findDeployedFor`.
  std::optional<Importer::Result> findDeployedFor(std::string_view contract, std::string_view location,
                                                  const std::string& importerPath);
  /// For a contract that is not at an address: empty unless it has the name of a system contract.
  std::string adviceOnMissing(uint64_t address, std::string_view contract) const;

  /// The entry of flow.json that an import from `location` means; `name` is as for `find`.
  std::optional<ProjectEntry> findEntry(std::string_view location, std::string_view name,
                                        const std::string& importerPath) {
    return beginQuest(location, name, importerPath).entry;
  }
  ProjectSearch& projects() { return projects_; }

  /// Makes later imports independent of earlier ones: every source is read and checked again.
  void startAfresh();

 private:
  /// An import by name or path, and how far the search for it has come.
  struct Quest {
    std::string folder;  // The importer's.
    std::string_view location;
    std::string contract;  // As its source calls it.
    std::string beside;    // The file that `location` leads to from `folder`, if any.
    std::optional<ProjectEntry> entry;
    std::vector<std::string> searched;
  };

  Quest beginQuest(std::string_view location, std::string_view name, const std::string& importerPath);
  Importer::Result findByName(const ImportDecl& declaration, Quest& quest,
                              std::optional<uint64_t> importerAccount);
  Importer::Result findAtAddress(uint64_t address, std::string_view contract);
  /// Null if `system` is, or its source has not been installed.
  Program* findSystemProgram(const SystemContract* system);
  /// Empty if there is none.
  std::string findFile(Quest& quest);
  std::string findSource(const std::optional<ProjectEntry>& entry, std::string_view contract,
                         std::vector<std::string>& searched) const;
  std::string explainAbsence(const Quest& quest) const;
  /// Checks a file as an import. All paths to one file give one program.
  Program& checkFile(const ImportDecl& declaration, const std::string& path);
  /// Null if the embedder has no source for this location.
  Program* checkSupplied(const std::string& location);
  std::string describeCycle(const Program& start) const;
  /// Nothing if the ledger has no contract of this name.
  std::optional<Importer::Result> findDeployed(const Quest& quest, std::optional<uint64_t> importerAccount);
  /// A unit without its text.
  SourceUnit identify(const std::string& path);

  Compiler& compiler_;
  ContractIndex& deployed_;
  const EnvironmentOptions& options_;
  ProjectSearch projects_;
  std::map<std::string, SourceUnit> files_;     // By canonical path, and without their texts.
  std::map<std::string, SourceUnit> supplied_;  // By the location in the import.
  /// An import may list any number of names, and its file is read only for the first.
  struct {
    const ImportDecl* declaration = nullptr;
    std::string path;
    Program* program = nullptr;
  } lastFile_;
  size_t firstProgram_ = 0;  // Of the compiler's, since `startAfresh`.
};

}  // namespace cvm
