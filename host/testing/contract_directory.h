// What contract names mean in a test: their addresses, and the files that hold their sources.
//
// A name has the address of its `testing` alias in flow.json, or else that of the system contract. System
// contracts see only one another, so a project can test its own copy of one beside it.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "host/environment.h"
#include "host/imports/flow_project.h"
#include "host/ledger/contract_syntax.h"
#include "host/ledger/deployed_name.h"

namespace cvm {

class ContractDirectory {
 public:
  /// Reads the project of `options`, which may have none. Throws FileError if it cannot be read.
  explicit ContractDirectory(EnvironmentOptions options);

  std::optional<uint64_t> addressOf(std::string_view name) const;
  /// The contract that an import means, or nothing if it has no address.
  std::optional<DeployedName> resolve(const ImportDecl& declaration, std::string_view name,
                                      const Program& importer) const;

  /// The code with addresses in its imports, which is how the chain holds it and compares an update with it.
  std::string pin(const ParsedSource& code) const;

  // Each gives the path of a file that exists, or nothing.
  std::string projectSource(std::string_view name) const;
  std::string systemSource(std::string_view name);
  /// The source that flow.json names for it, if there is no such file.
  std::string missingSource(std::string_view name) const;
  /// Whether flow.json lists it as a dependency, and it has not been installed.
  bool isMissingDependency(std::string_view name) const;

  /// Remembers which file a text came from, so that messages and coverage can name it.
  void noteOrigin(const std::string& text, const std::string& path);
  /// Empty if it is not known.
  std::string originOf(std::string_view text) const;

  /// The files that a test depends on by having read them, or by their not being there.
  void noteSought(const std::string& path) { filesSought_.insert(path); }
  const std::set<std::string>& filesSought() const { return filesSought_; }

 private:
  enum class Viewpoint : bool { Project, System };

  std::optional<DeployedName> resolve(const ImportDecl& declaration, std::string_view name,
                                      Viewpoint viewpoint) const;
  /// Lists the Cadence files that package managers have installed.
  void findInstalled();

  EnvironmentOptions options_;
  FlowProject project_;
  std::optional<std::map<std::string, std::string, std::less<>>> installed_;  // Paths, by stem.
  std::map<std::string, std::string, std::less<>> origins_;
  std::set<std::string> filesSought_;
};

}  // namespace cvm
