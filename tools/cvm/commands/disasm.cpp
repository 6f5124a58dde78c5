// `cvm disasm`: the modules of a .cbc file, or those that a source file compiles to.
#include "compiler/diagnostics/render.h"
#include "host/bundling.h"
#include "host/support/files.h"
#include "runtime/abort.h"
#include "tools/cli/console.h"
#include "tools/cli/engine_flags.h"
#include "tools/cvm/commands/commands.h"
#include "vm/bytecode/disassembler.h"

namespace cvm {
namespace {

constexpr Flag kSteps{"--steps", "", "list the threaded code that runs; its form may change in any release"};
constexpr Flag kNative{"--native", "", "list the machine code that each function would get"};
constexpr std::array kFlags = {&kSteps, &kNative, &kRelaxedAccess, &kNoOptimization, &kImportFolder, &kState};

void printListing(const std::string& listing) {
  for (size_t begin = 0, end = 0; (end = listing.find('\n', begin)) != std::string::npos; begin = end + 1) {
    printLine(printable(std::string_view(listing).substr(begin, end - begin)));
  }
}

ExitStatus listTranslated(const CommandLine& line, std::string content) {
  Engine engine(compilingOptions(line));
  Program& program = engine.open(line.file(), std::move(content));
  showDiagnostics(program.diagnostics);
  if (program.hasErrors) return ExitStatus::Failed;
  try {
    Instance& instance = engine.link(program);
    Machine& machine = engine.machine();
    printListing(line.has(kSteps) ? machine.listSteps(instance) : machine.listMachineCode(instance));
  } catch (const Abort& beyondLimits) {
    throw FileError("cannot translate " + line.file() + ": " + std::string(beyondLimits.detail()));
  }
  return ExitStatus::Done;
}

ExitStatus list(const CommandLine& line) {
  line.allowOperands(1);
  const std::string& path = line.file();
  std::string content = readFile(path);
  if (line.has(kSteps) || line.has(kNative)) return listTranslated(line, std::move(content));
  // A file of this format version is shown as it is, even if what it imports is missing or has changed.
  Bundle bundle = isBytecodeFile(path, content) ? readBytecodeFile(path, content) : Bundle();
  if (bundle.empty() || bundle.back().module == nullptr) {
    Engine engine(compilingOptions(line));
    Program& program = engine.open(path, std::move(content));
    showDiagnostics(program.diagnostics);
    if (program.hasErrors) return ExitStatus::Failed;
    bundle = bundleProgram(engine.compiler(), program);
  }
  for (const BundleUnit& unit : bundle) {
    if (&unit != &bundle.front()) print("\n");
    printListing(disassemble(*unit.module));
  }
  return ExitStatus::Done;
}

}  // namespace

constexpr Command kDisasmCommand{
    "cvm disasm", "FILE", "List the bytecode of a .cdc or .cbc file beside its source lines.", kFlags, list};

}  // namespace cvm
