#include "tools/cvm/debug/command_input.h"

#include <unistd.h>

#include "tools/cli/console.h"

namespace cvm {
namespace {

constexpr std::string_view kDebugPrompt = "(cvm) ";

}  // namespace

CommandInput::CommandInput(LineEditor::Completer completer) {
  if (isatty(STDIN_FILENO) != 0) editor_.emplace(std::move(completer));
}

std::optional<std::string> CommandInput::next() {
  finishOutput();
  std::string line;
  if (!editor_) {
    if (!piped_.next(line)) return std::nullopt;
    printUserLine(std::string(kDebugPrompt) + line);
    return line;
  }
  LineEditor::Outcome outcome = LineEditor::Outcome::Cancelled;
  while (outcome == LineEditor::Outcome::Cancelled) outcome = editor_->read(std::string(kDebugPrompt), line);
  return outcome == LineEditor::Outcome::Line ? std::optional(line) : std::nullopt;
}

}  // namespace cvm
