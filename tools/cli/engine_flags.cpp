// A command that does not list one of these flags simply never has it.
#include "tools/cli/engine_flags.h"

#include "host/imports/system_cache.h"
#include "host/system/emulator_hooks.h"
#include "tools/cli/console.h"
#include "tools/cli/slips.h"
#include "tools/cli/status_line.h"

namespace cvm {
namespace {

void showMigration(uint64_t done, uint64_t total) {
  static const StatusLine kStatus;
  if (done == total) return kStatus.hide();
  kStatus.show("bringing the ledger to its new format: " + std::to_string(100 * done / total) + "%");
}

Compiling compilingOf(const CommandLine& line) {
  const std::string when = line.value(kJit).value_or("auto");
  if (when == "auto") return Compiling::WhenHot;
  if (when == "off") return Compiling::Never;
  if (when == "always") return Compiling::Always;
  if (when == "midway") return Compiling::MidwayOnly;
  throw UsageError("--jit takes auto, off or always, not '" + when + "'");
}

}  // namespace

EngineOptions compilingOptions(const CommandLine& line) {
  const Compiling compiling = compilingOf(line);
  const std::string statePath = line.value(kState).value_or("");
  if (line.has(kState) && statePath.empty()) throw UsageError("--state needs the name of a file");
  if (statePath.ends_with(".cdc"))
    throw UsageError("--state names a ledger, and " + statePath + " is a source");
  warnOfUnknownNames(line);
  return {.compiler = {.relaxedAccess = line.has(kRelaxedAccess), .optimize = !line.has(kNoOptimization)},
          .environment = {.importFolders = line.values(kImportFolder),
                          .statePath = statePath,
                          .seed = line.number(kSeed),
                          .projectPaths = namedProjectPaths(line),
                          .network = line.value({&kNetwork, &kShortNetwork}).value_or("emulator"),
                          .cacheFolder = defaultCacheFolder(),
                          .makeHooks = makeEmulatorHooks,
                          .onMigration = showMigration},
          .compiling = compiling,
          .format = line.has(kJson) ? ValueFormat::Json : ValueFormat::Cadence};
}

EngineOptions runningOptions(const CommandLine& line) {
  EngineOptions options = compilingOptions(line);
  Limits& limits = options.limits;
  limits.computation = line.number(kMaxComputation).value_or(limits.computation);
  limits.memory = line.size(kMaxMemory).value_or(limits.memory);
  limits.depth = static_cast<uint32_t>(line.number(kMaxDepth, INT32_MAX).value_or(limits.depth));
  if (!line.has(kJson)) options.onLog = printUserLine;
  options.interrupt = catchInterrupt();
  return options;
}

Invocation invocationOf(const CommandLine& line) {
  Invocation invocation{.literals = line.operandsAfterFile(), .json = line.value(kArgumentsJson)};
  if (invocation.json && !invocation.literals.empty()) {
    throw UsageError("give the arguments either as literals or with --args-json, not both");
  }
  for (const std::string& signer : line.values(kSigner))
    invocation.signers.push_back(parseAccount(signer, line, line.file()));
  return invocation;
}

bool isCommitted(const Report& report, const CommandLine& line) {
  return report.kind == RunKind::Transaction && report.succeeded() && line.has(kState);
}

ExitStatus showOutcome(const Report& report, const CommandLine& line) {
  finishRun(isCommitted(report, line), [&] { showReport(report, line.has(kJson)); });
  return report.succeeded() ? ExitStatus::Done : ExitStatus::Failed;
}

}  // namespace cvm
