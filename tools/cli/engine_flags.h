// The flags that several commands share, and what they mean to an engine.
#pragma once

#include <array>

#include "host/engine.h"
#include "tools/cli/project_flags.h"

namespace cvm {

inline constexpr Flag kRelaxedAccess{"--relaxed-access", "", "let access modifiers be left out"};
inline constexpr Flag kNoOptimization{"-O0", "", "do not optimise; the results are the same"};
inline constexpr Flag kJit{"--jit", "WHEN",
                           "make machine code: auto (default), off or always; the results are the same"};
inline constexpr Flag kImportFolder{"-I", "DIR", "search DIR for imported NAME.cdc; repeatable"};
inline constexpr Flag kState{"--state", "FILE", "the ledger; a run creates it, and without one uses memory"};
inline constexpr Flag kSigner{"--signer", "ACCOUNT",
                              "an authorizer, by address or by name in flow.json; repeatable"};
inline constexpr Flag kArgumentsJson{"--args-json", "JSON",
                                     "the arguments, as an array of JSON-Cadence values"};
inline constexpr Flag kSeed{"--seed", "N", "make revertibleRandom repeatable"};
inline constexpr Flag kMaxComputation{"--max-computation", "N", "abort beyond N units of computation"};
inline constexpr Flag kMaxMemory{"--max-memory", "SIZE", "abort beyond SIZE bytes, as in 512M (default: 4G)"};
inline constexpr Flag kMaxDepth{"--max-depth", "N", "abort beyond N nested calls (default: 2000)"};

/// Those of the commands that run statements.
inline constexpr std::array kSessionFlags = {
    &kJson,    &kRelaxedAccess,  &kNoOptimization, &kJit,      &kImportFolder, &kState,
    &kSeed,    &kMaxComputation, &kMaxMemory,      &kMaxDepth, &kConfigPath,   &kShortConfigPath,
    &kNetwork, &kShortNetwork};

/// For a command that only compiles.
EngineOptions compilingOptions(const CommandLine& line);
/// For one that runs code: Ctrl-C aborts the run, and without --json each log line is printed at once.
EngineOptions runningOptions(const CommandLine& line);

/// The operands after the file, or --args-json; and the signers.
Invocation invocationOf(const CommandLine& line);

/// Whether the run of this report has changed the file of --state.
bool isCommitted(const Report& report, const CommandLine& line);
/// Shows the report of a run, in the way of `finishRun`.
ExitStatus showOutcome(const Report& report, const CommandLine& line);

}  // namespace cvm
