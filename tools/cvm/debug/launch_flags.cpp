#include "tools/cvm/debug/launch_flags.h"

#include "host/imports/paths.h"
#include "host/support/files.h"
#include "tools/cli/console.h"

namespace cvm {

Launch launchOf(const CommandLine& line) {
  // Standard input belongs to the debugger, and a program is read again for each run.
  if (!isRegularFile(line.file()))
    throw FileError("cannot read '" + line.file() + "': there is no such regular file");
  Launch launch{line.file(), invocationOf(line), line.value(kOnlyTest), runningOptions(line)};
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
