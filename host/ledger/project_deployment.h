// Deploys the `deployments` of a flow.json: what `cvm deploy` does without a file.
//
// Each contract is a transaction of its own, after those that it imports. One that fails holds back only the
// contracts that import it, so running the command again takes up just what is left.
#pragma once

#include "host/ledger/deployment.h"

namespace cvm {

struct FlowProject;

struct ProjectContract {
  std::string name;  // Of its entry.
  uint64_t address;
  DeploymentOutcome outcome;
};

/// For the network that the engine stands in for, in the order in which they were deployed. Throws FileError,
/// before any is, if an account, a contract or a source is missing, or the imports form a cycle.
std::vector<ProjectContract> deployProject(Engine& engine, const FlowProject& project);

}  // namespace cvm
