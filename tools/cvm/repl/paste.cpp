#include "tools/cvm/repl/paste.h"

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace cvm {
namespace {

void tellTerminal(const char* request) {
  const char* terminal = std::getenv("TERM");
  const bool understands = terminal != nullptr && std::string_view(terminal) != "dumb";
  if (understands && isatty(STDERR_FILENO) != 0) std::fputs(request, stderr);
}

}  // namespace

PasteMarking::PasteMarking() { tellTerminal("\x1b[?2004h"); }

PasteMarking::~PasteMarking() { tellTerminal("\x1b[?2004l"); }

// One byte at a time, as libedit reads, so that what is typed afterwards is left for it.
std::string readPaste() {
  constexpr std::string_view kEndMark = "\x1b[201~";
  std::string text;
  for (char byte = 0, previous = 0; !text.ends_with(kEndMark); previous = byte) {
    if (read(STDIN_FILENO, &byte, 1) != 1) return text;
    const bool endsLineAgain = byte == '\n' && previous == '\r';
    if (byte != '\0' && !endsLineAgain) text += byte == '\r' ? '\n' : byte;
  }
  text.resize(text.size() - kEndMark.size());
  return text;
}

}  // namespace cvm
