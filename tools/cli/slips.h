// Warnings for command lines that are valid, and would quietly do something other than was meant.
#pragma once

#include "host/engine.h"
#include "tools/cli/command_line.h"

namespace cvm {

/// An `-I` folder that does not exist, or a network that nobody knows.
void warnOfUnknownNames(const CommandLine& line);

/// After a script: a ledger that was not there is more likely to be misspelt than to be meant as empty.
void warnOfEmptyLedger(const CommandLine& line);

/// After a commit: `program` has used a contract of the project from its file, so what it stored will be lost
/// to the deployed contract.
void warnOfUndeployedContracts(const CommandLine& line, const Program& program);

/// After a deployment: the ledger also holds the state of a contract of this name that came from a file.
void warnIfFileContractIsHidden(Engine& engine, std::string_view contract);

}  // namespace cvm
