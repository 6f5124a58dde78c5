// `cvm eval`: statements from the command line or from standard input.
#include "host/session/session.h"
#include "host/support/files.h"
#include "tools/cli/console.h"
#include "tools/cli/engine_flags.h"
#include "tools/cvm/commands/commands.h"

namespace cvm {
namespace {

ExitStatus evaluate(const CommandLine& line) {
  line.allowOperands(1);
  const bool readsInput = line.operands().empty() || line.operands().front() == "-";
  std::string statements = readsInput ? readStandardInput() : line.operands().front();
  Session session(runningOptions(line), "eval");
  return showOutcome(session.evaluate({std::move(statements)}), line);
}

}  // namespace

constexpr Command kEvalCommand{
    "cvm eval", "[CODE]",
    "Run statements and print the value of each expression.\n"
    "Without CODE they are read from standard input. Access modifiers may be left out.",
    kSessionFlags, evaluate};

}  // namespace cvm
