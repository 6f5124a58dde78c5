// `cvm run`: a script or a transaction, from source or from bytecode.
#include "host/imports/paths.h"
#include "tools/cli/console.h"
#include "tools/cli/engine_flags.h"
#include "tools/cli/profile_output.h"
#include "tools/cli/slips.h"
#include "tools/cvm/commands/commands.h"
#include "vm/profiler.h"

namespace cvm {
namespace {

constexpr std::array kFlags = {&kJson,         &kRelaxedAccess,  &kNoOptimization, &kJit,
                               &kImportFolder, &kState,          &kSigner,         &kArgumentsJson,
                               &kSeed,         &kMaxComputation, &kMaxMemory,      &kMaxDepth,
                               &kProfile,      &kProfileBy,      &kConfigPath,     &kShortConfigPath,
                               &kNetwork,      &kShortNetwork};

/// The engine's messages know nothing of command lines.
void addAdvice(Diagnostic& problem) {
  if (problem.code == codeName(AbortCode::InvalidTransactionAuthorizerCount))
    problem.help.emplace_back(
        "give one --signer for each parameter of `prepare`: an address, or a name in flow.json");
  if (problem.code == codeName(AbortCode::MissingEntryPoint))
    problem.help.emplace_back("a contract is not run, but deployed with `cvm deploy`");
}

ExitStatus run(const CommandLine& line) {
  const std::string& path = line.file();
  const Invocation invocation = invocationOf(line);
  OutputFiles outputs;
  outputs.protect(path);
  outputs.protect(line.value(kState).value_or(""));
  const ProfileOutput profileOutput(line, outputs);
  Profile profile;
  Profiler profiler(profile);
  EngineOptions options = runningOptions(line);
  if (line.has(kProfile)) options.profiler = &profiler;
  const bool isLedgerAbsent = line.has(kState) && !isRegularFile(options.environment.statePath);
  Engine engine(std::move(options));
  Program& program = engine.open(path);
  // Warnings belong before what the program prints.
  const bool showsEarly = !line.has(kJson) && !program.hasErrors;
  if (showsEarly) showDiagnostics(program.diagnostics);
  Report report = engine.run(program, invocation);
  if (showsEarly) report.diagnostics.clear();
  if (report.failure) addAdvice(report.failure->diagnostic);
  // In JSON, a profile that cannot be written may be the one report; otherwise its table comes last.
  const auto writeProfile = [&] {
    if (!program.hasErrors) finishRun(isCommitted(report, line), [&] { profileOutput.write(profile, path); });
  };
  if (line.has(kJson)) writeProfile();
  const ExitStatus status = showOutcome(report, line);
  if (!line.has(kJson)) writeProfile();
  if (isCommitted(report, line)) warnOfUndeployedContracts(line, program);
  if (isLedgerAbsent && report.kind == RunKind::Script && report.succeeded()) warnOfEmptyLedger(line);
  return status;
}

}  // namespace

constexpr Command kRunCommand{"cvm run", "FILE [ARG...]",
                              "Run a script's main, or a transaction, from a .cdc or .cbc file.\n"
                              "Each ARG is a Cadence literal, read as its parameter's type: 42, -7, 1.5, "
                              "0x01, [1, 2], {\"a\": 1}, nil.\n"
                              "A String needs no quotes.",
                              kFlags, run};

}  // namespace cvm
