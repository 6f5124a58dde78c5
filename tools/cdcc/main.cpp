// The `cdcc` program: compiles a source file to bytecode, or only checks some.
#include <algorithm>
#include <array>

#include "host/bundling.h"
#include "host/support/files.h"
#include "tools/cli/console.h"
#include "tools/cli/engine_flags.h"
#include "tools/cli/output_files.h"

namespace cvm {
namespace {

constexpr Flag kOutput{"-o", "OUT.cbc", "where to write the bytecode (default: FILE.cbc)"};
constexpr Flag kCheck{"--check", "", "only report errors, in any number of files"};
constexpr std::array kFlags = {&kOutput,  &kCheck,        &kJson,  &kRelaxedAccess, &kNoOptimization,
                               &kJit,     &kImportFolder, &kState, &kConfigPath,    &kShortConfigPath,
                               &kNetwork, &kShortNetwork};

Program& openSource(Engine& engine, const std::string& path) {
  std::string content = readFile(path);
  if (isBytecodeFile(path, content)) throw UsageError(path + " is not source; `cvm run` runs bytecode");
  return engine.open(path, std::move(content));
}

std::string outputPath(const CommandLine& line) {
  constexpr std::string_view kExtension = ".cdc";
  const std::string& path = line.file();
  return line.value(kOutput).value_or(
      path.substr(0, path.size() - (path.ends_with(kExtension) ? kExtension.size() : 0)) + ".cbc");
}

Report check(Engine& engine, const CommandLine& line) {
  if (line.has(kOutput)) throw UsageError("--check writes nothing, so it takes no -o");
  Report report;
  for (const std::string& path : line.operands()) {
    const std::vector<Diagnostic>& found = openSource(engine, path).diagnostics;
    report.diagnostics.insert(report.diagnostics.end(), found.begin(), found.end());
  }
  return report;
}

Report compile(Engine& engine, const CommandLine& line) {
  if (line.operands().size() > 1) throw UsageError("cdcc compiles one file at a time; --check takes several");
  const std::string output = outputPath(line);
  OutputFiles outputs;
  outputs.protect(line.file());
  outputs.protect(engine.options().environment.statePath);
  Program& program = openSource(engine, line.file());
  for (const Program* imported : dependenciesOf(program)) outputs.protect(imported->source->path());
  outputs.claim(output);
  if (!program.hasErrors) replaceFile(output, engine.save(program));
  return {.diagnostics = program.diagnostics};
}

ExitStatus run(const CommandLine& line) {
  if (line.operands().empty()) throw UsageError("no file was given");
  // Never destroyed: the process ends next, which frees the trees of a large program far sooner.
  static Engine& engine = *new Engine(compilingOptions(line));
  return showReport(line.has(kCheck) ? check(engine, line) : compile(engine, line), line.has(kJson));
}

constexpr Command kCompiler{"cdcc", "FILE.cdc",
                            "Compile a Cadence program to bytecode, which `cvm run` runs.", kFlags, run};

}  // namespace
}  // namespace cvm

int main(int count, char** words) {
  return cvm::execute(cvm::kCompiler,
                      std::vector<std::string_view>(words + std::min(count, 1), words + count));
}
