// Finds the flow.json that applies to a file, and its entry for an import. Each is read once.
//
// Those that the command line names come first. Otherwise the nearest above the file does, then each one
// further up, and last that of the working directory, which is the only one that the Flow CLI would read.
#pragma once

#include "host/imports/flow_project.h"

namespace cvm {

/// A contract, with the project that lists it.
struct ProjectEntry {
  const FlowProject* project;
  const FlowProject::Contract* contract;

  /// Its alias, or else the account to which it is deployed.
  std::optional<uint64_t> addressOn(std::string_view network) const;
  /// All that it has, the likeliest first: on `network`, on the local networks, and on the others.
  std::vector<uint64_t> addresses(std::string_view network) const;
  bool isDeployedOn(std::string_view network) const {
    return project->targetOf(*contract, network).has_value();
  }
  /// The system contract that it stands for on `network`, or null if the project supplies the contract.
  const SystemContract* systemContractOn(std::string_view network) const;
};

class ProjectSearch {
 public:
  explicit ProjectSearch(std::vector<std::string> namedPaths) : namedPaths_(std::move(namedPaths)) {}

  /// What an import in a file of `folder` asks for.
  struct Query {
    std::string_view location;  // As the import writes it: the name of an entry, or a path.
    std::string_view contract;
    std::string_view file;  // The existing file that `location` leads to as a path, if any.
  };

  /// Adds the projects that lack the contract to `searched`.
  std::optional<ProjectEntry> find(const std::string& folder, const Query& query,
                                   std::vector<std::string>& searched);
  /// The first that applies in `folder`, or null.
  const FlowProject* nearest(const std::string& folder);

  /// Makes later searches read the files again.
  void forget() { projects_.clear(); }

 private:
  std::vector<std::string> pathsFor(const std::string& folder) const;
  const FlowProject& projectAt(const std::string& path);

  std::vector<std::string> namedPaths_;  // These are merged into one project.
  std::map<std::string, FlowProject> projects_;
};

}  // namespace cvm
