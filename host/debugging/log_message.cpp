#include "host/debugging/log_message.h"

#include "compiler/diagnostics/render.h"

namespace cvm {
namespace {

/// Where the brace at `open` is closed, or `npos`. An expression may hold dictionaries, and braces in
/// strings.
size_t closingBraceOf(std::string_view text, size_t open) {
  size_t depth = 0;
  bool isInString = false;
  for (size_t at = open; at < text.size(); ++at) {
    if (text[at] == '"') {
      isInString = !isInString;
    } else if (isInString) {
      at += text[at] == '\\' ? 1 : 0;
    } else if (text[at] == '{') {
      ++depth;
    } else if (text[at] == '}' && --depth == 0) {
      return at;
    }
  }
  return std::string_view::npos;
}

}  // namespace

std::string logMessageAt(StoppedRun& run, std::string_view message) {
  std::string line;
  for (;;) {
    const size_t open = message.find('{');
    const size_t close = closingBraceOf(message, open);
    if (close == std::string_view::npos) return line + printable(message);
    line += printable(message.substr(0, open));
    line += run.valueOrProblem(0, std::string(message.substr(open + 1, close - open - 1)), PreviewSize::Full);
    message.remove_prefix(close + 1);
  }
}

}  // namespace cvm
