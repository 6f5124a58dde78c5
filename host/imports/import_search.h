// Finds what an import declaration names.
//
// An address is looked up in the ledger. A name or a path is the deployed contract of that name, if the
// ledger holds one, or else what the embedder supplies. Otherwise it is a file, sought beside the importer,
// then through the nearest flow.json that lists it, then in the import folders.
#pragma once

#include <map>
#include <optional>

#include "host/environment.h"
#include "host/imports/flow_project.h"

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
      : compiler_(compiler), deployed_(deployed), options_(options) {}

  /// `importerAccount` is where the file at `importerPath` is deployed, if it is.
  Importer::Result find(const ImportDecl& declaration, std::string_view name, const std::string& importerPath,
                        std::optional<uint64_t> importerAccount);

  /// As `Environment::findDeployedFor`.
  std::optional<Importer::Result> findDeployedFor(std::string_view contract, const std::string& importerPath);

  /// Makes later imports independent of earlier ones: every source is read and checked again.
  void startAfresh();

 private:
  /// The entry for a contract in the nearest flow.json above `folder` that has one, or null. Adds the files
  /// that it looked at in vain to `searched`.
  const FlowProject::Contract* findInProjects(const std::string& folder, std::string_view contract,
                                              std::vector<std::string>& searched);
  /// The source of a contract, by its entry in a flow.json or else in the import folders; empty if there
  /// is none. Adds the places that it tried to `searched`.
  std::string findSource(const FlowProject::Contract* entry, std::string_view contract,
                         std::vector<std::string>& searched) const;
  /// Checks a file as an import. All paths to one file give one program.
  Program& checkFile(const ImportDecl& declaration, const std::string& path);
  /// Null if the embedder has no source for this location.
  Program* checkSupplied(const std::string& location);
  Importer::Result findByName(const ImportDecl& declaration, std::string_view name, const std::string& folder,
                              std::optional<uint64_t> importerAccount);
  std::string describeCycle(const Program& start) const;
  /// Nothing if the ledger has no contract of this name.
  std::optional<Importer::Result> findDeployed(std::string_view contract, const FlowProject::Contract* entry,
                                               std::optional<uint64_t> importerAccount);
  /// A unit without its text.
  SourceUnit identify(const std::string& path);

  Compiler& compiler_;
  ContractIndex& deployed_;
  const EnvironmentOptions& options_;
  std::map<std::string, FlowProject> projects_;  // By path.
  std::map<std::string, SourceUnit> files_;      // By canonical path, and without their texts.
  std::map<std::string, SourceUnit> supplied_;   // By the location in the import.
  /// An import may list any number of names, and its file is read only for the first.
  struct {
    const ImportDecl* declaration = nullptr;
    std::string path;
    Program* program = nullptr;
  } lastFile_;
  size_t firstProgram_ = 0;  // Of the compiler's, since `startAfresh`.
};

}  // namespace cvm
