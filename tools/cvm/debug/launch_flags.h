// What to debug, as a command line. `cvm dap` makes such a line of its `launch` request.
#pragma once

#include "host/debugging/launch.h"
#include "tools/cli/engine_flags.h"

namespace cvm {

inline constexpr Flag kOnlyTest{"--name", "NAME", "run only the tests with exactly this name"};
inline constexpr Flag kPropertyRuns{"--runs", "N",
                                    "run each test that has parameters N times (default: 256)"};
inline constexpr Flag kShuffleTests{"--random", "", "shuffle the tests within each file"};
inline constexpr Flag kRepeatedSeed{
    "--seed", "N", "repeat the order, the generated arguments and revertibleRandom of the run that showed N"};

inline constexpr std::array kLaunchFlags = {
    &kOnlyTest,   &kPropertyRuns,    &kShuffleTests, &kRelaxedAccess,  &kImportFolder, &kState,
    &kSigner,     &kArgumentsJson,   &kRepeatedSeed, &kMaxComputation, &kMaxMemory,    &kMaxDepth,
    &kConfigPath, &kShortConfigPath, &kNetwork,      &kShortNetwork};

/// Throws UsageError, and FileError if the program cannot be read.
Launch launchOf(const CommandLine& line);

ExitStatus exitStatusOf(LaunchOutcome outcome);

}  // namespace cvm
