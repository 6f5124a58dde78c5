// `cvm run`: a script or a transaction, from source or from bytecode.
#include "tools/cli/console.h"
#include "tools/cli/engine_flags.h"
#include "tools/commands/commands.h"

namespace cvm {
namespace {

constexpr std::array kFlags = {&kJson,           &kRelaxedAccess, &kNoOptimization, &kImportFolder,
                               &kState,          &kSigner,        &kArgumentsJson,  &kSeed,
                               &kMaxComputation, &kMaxMemory,     &kMaxDepth};

ExitStatus run(const CommandLine& line) {
  const std::string& path = line.file();
  const Invocation invocation = invocationOf(line);
  Engine engine(runningOptions(line));
  Program& program = engine.open(path);
  // Warnings belong before what the program prints.
  const bool showsEarly = !line.has(kJson) && !program.hasErrors;
  if (showsEarly) showDiagnostics(program.diagnostics);
  Report report = engine.run(program, invocation);
  if (showsEarly) report.diagnostics.clear();
  return showReport(report, line.has(kJson));
}

}  // namespace

constexpr Command kRunCommand{"cvm run", "FILE [ARG...]",
                              "Run a script's main, or a transaction, from a .cdc or .cbc file.\n"
                              "Each ARG is a Cadence literal, read as its parameter's type: 42, -7, 1.5, "
                              "0x01, [1, 2], {\"a\": 1}, nil.\n"
                              "A String needs no quotes.",
                              kFlags, run};

}  // namespace cvm
