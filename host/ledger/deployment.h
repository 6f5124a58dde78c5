// Deploys a source file: what `cvm deploy FILE` does.
#pragma once

#include "host/engine.h"

namespace cvm {

/// Adds the contract in `content` to an account as one transaction, or updates the one of that name. The
/// arguments are those of the initialiser, which an update does not run. What the contract imports must be
/// deployed already, or be a system contract.
Report deployContract(Engine& engine, uint64_t address, const std::string& path, std::string content,
                      const Invocation& arguments = {});

enum class ContractChange : uint8_t { Added, Updated, Unchanged, Failed };

struct DeploymentOutcome {
  ContractChange change;
  Report report;
};

/// The same for one of a project's deployments. There is no transaction if the account has this very code.
DeploymentOutcome deployForProject(Engine& engine, uint64_t address, const std::string& path,
                                   std::string content, const Invocation& arguments);

}  // namespace cvm
