// `cvm dap`: the debugger, for an editor.
#include <unistd.h>

#include "tools/cli/console.h"
#include "tools/cvm/commands/commands.h"
#include "tools/cvm/debug/dap_session.h"

namespace cvm {
namespace {

ExitStatus serveDap(const CommandLine& line) {
  line.allowOperands(0);
  if (isatty(STDIN_FILENO) != 0)
    showMessage("`cvm dap` is waiting for an editor's requests. On a terminal, use `cvm debug FILE`.\n");
  DapSession().serve();
  return ExitStatus::Done;
}

}  // namespace

constexpr Command kDapCommand{"cvm dap",
                              "",
                              "Serve the Debug Adapter Protocol on standard input and output.\n"
                              "An editor starts this, and names the program in its `launch` request.",
                              {},
                              serveDap};

}  // namespace cvm
