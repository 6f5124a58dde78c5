// `cvm debug`: the debugger, on a terminal.
#include "tools/cvm/commands/commands.h"
#include "tools/cvm/debug/launch_flags.h"
#include "tools/cvm/debug/terminal_session.h"

namespace cvm {
namespace {

ExitStatus debugOnTerminal(const CommandLine& line) {
  return exitStatusOf(TerminalSession(launchOf(line)).converse());
}

}  // namespace

constexpr Command kDebugCommand{"cvm debug", "FILE [ARG...]",
                                "Step through a script, a transaction or a *_test.cdc file.\n"
                                "The commands are gdb's; `help` at the prompt lists them.",
                                kLaunchFlags, debugOnTerminal};

}  // namespace cvm
