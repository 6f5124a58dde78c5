// Reads the arguments of a `launch` request. docs/debugging.md lists them.
#pragma once

#include "host/debugging/launch.h"
#include "tools/cvm/debug/dap_arguments.h"
#include "tools/cvm/debug/dap_paths.h"

namespace cvm {

/// Changes the working directory if they ask for that. Throws DebugError, UsageError and FileError.
Launch launchOf(const DapArguments& arguments, DapPaths& paths);

}  // namespace cvm
