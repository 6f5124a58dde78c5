// Deploys a source file: what `cvm deploy` does.
#pragma once

#include "host/engine.h"

namespace cvm {

/// Adds the contract in `content` to an account as one transaction, or updates the one of that name. The
/// arguments are those of the initialiser, which an update does not run. What the contract imports must be
/// deployed already.
Report deployContract(Engine& engine, uint64_t address, const std::string& path, std::string content,
                      const Invocation& arguments = {});

}  // namespace cvm
