#include "tools/cvm/debug/launch_flags.h"

#include "host/imports/paths.h"
#include "host/support/files.h"
#include "tools/cli/console.h"

namespace cvm {

namespace {

/// As for `cvm test`, so that its failures can be repeated here. But without a seed, every run is the same.
TestOptions launchedOptionsOf(const CommandLine& line) {
  TestOptions options{.engine = runningOptions(line), .onlyName = line.value(kOnlyTest)};
  if (const std::optional<uint64_t> seed = line.number(kRepeatedSeed)) {
    options.seed = *seed;
    if (*seed != 0) options.shuffling = Shuffling::UnlessFileHasProperties;
  }
  options.engine.environment.seed = options.seed;
  if (line.has(kShuffleTests)) options.shuffling = Shuffling::Always;
  options.runs = line.number(kPropertyRuns, UINT32_MAX).value_or(options.runs);
  if (options.runs == 0) throw UsageError("--runs must be at least 1");
  return options;
}

}  // namespace

Launch launchOf(const CommandLine& line) {
  // Standard input belongs to the debugger, and a program is read again for each run.
  if (!isRegularFile(line.file()))
    throw FileError("cannot read '" + line.file() + "': there is no such regular file");
  Launch launch{line.file(), invocationOf(line), launchedOptionsOf(line)};
  releaseInterrupt();  // Ctrl-C is for the front to catch.
  const Invocation& given = launch.invocation;
  const bool hasProgramsInput =
      !given.literals.empty() || given.json || !given.signers.empty() || line.has(kState);
  if (launch.isOfTests() && hasProgramsInput)
    throw UsageError("a test file runs on a chain of its own, and takes no arguments, signers or state");
  return launch;
}

ExitStatus exitStatusOf(LaunchOutcome outcome) {
  if (outcome == LaunchOutcome::Unusable) return ExitStatus::Unusable;
  return outcome == LaunchOutcome::Failed ? ExitStatus::Failed : ExitStatus::Done;
}

}  // namespace cvm
