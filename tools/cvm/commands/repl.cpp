// `cvm repl`: statements one at a time, from a terminal or from a pipe.
#include "tools/cvm/repl/repl.h"

#include <unistd.h>

#include "tools/cli/engine_flags.h"
#include "tools/cvm/commands/commands.h"

namespace cvm {
namespace {

ExitStatus repl(const CommandLine& line) {
  line.allowOperands(0);
  const bool isTerminal = isatty(STDIN_FILENO) != 0;
  if (isTerminal && line.has(kJson))
    throw UsageError("--json reports on a whole script, which must be piped in");
  Repl loop(runningOptions(line));
  return isTerminal ? loop.converse() : loop.runPipedScript();
}

}  // namespace

constexpr Command kReplCommand{"cvm repl", "",
                               "Run statements as they are typed, with history and completion.\n"
                               "Piped input runs as a script that goes on after an error.",
                               kSessionFlags, repl};

}  // namespace cvm
