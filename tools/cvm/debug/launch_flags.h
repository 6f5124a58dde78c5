// What to debug, as a command line. `cvm dap` makes such a line of its `launch` request.
#pragma once

#include "host/debugging/launch.h"
#include "tools/cli/engine_flags.h"

namespace cvm {

inline constexpr Flag kOnlyTest{"--name", "NAME", "run only the tests with exactly this name"};

inline constexpr std::array kLaunchFlags = {&kOnlyTest,  &kRelaxedAccess, &kImportFolder, &kState,
                                            &kSigner,    &kArgumentsJson, &kSeed,         &kMaxComputation,
                                            &kMaxMemory, &kMaxDepth,      &kConfigPath,   &kShortConfigPath,
                                            &kNetwork,   &kShortNetwork};

/// Throws UsageError, and FileError if the program cannot be read.
Launch launchOf(const CommandLine& line);

ExitStatus exitStatusOf(LaunchOutcome outcome);

}  // namespace cvm
