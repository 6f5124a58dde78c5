// `cvm eval`: statements from the command line or from standard input.
#include "host/files.h"
#include "tools/cli/console.h"
#include "tools/cli/engine_flags.h"
#include "tools/commands/commands.h"

namespace cvm {
namespace {

constexpr std::array kFlags = {&kJson, &kRelaxedAccess,  &kNoOptimization, &kImportFolder, &kState,
                               &kSeed, &kMaxComputation, &kMaxMemory,      &kMaxDepth};

ExitStatus evaluate(const CommandLine& line) {
  line.allowOperands(1);
  const bool readsInput = line.operands().empty() || line.operands().front() == "-";
  std::string statements = readsInput ? readStandardInput() : line.operands().front();
  Engine engine(runningOptions(line));
  return showReport(engine.evaluate("eval", std::move(statements)), line.has(kJson));
}

}  // namespace

constexpr Command kEvalCommand{
    "cvm eval", "[CODE]",
    "Run statements and print the value of each expression.\n"
    "Without CODE they are read from standard input. Access modifiers may be left out.",
    kFlags, evaluate};

}  // namespace cvm
