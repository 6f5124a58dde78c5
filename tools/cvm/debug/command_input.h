// The commands of `cvm debug` as lines: from the line editor on a terminal, and otherwise as they are piped
// in.
#pragma once

#include <optional>

#include "tools/cvm/repl/line_editor.h"
#include "tools/cvm/repl/piped_lines.h"

namespace cvm {

class CommandInput {
 public:
  explicit CommandInput(LineEditor::Completer completer);

  bool isTerminal() const { return editor_.has_value(); }
  /// Nothing at the end. A piped line is echoed after the prompt, so that the output reads as a dialogue.
  std::optional<std::string> next();

 private:
  std::optional<LineEditor> editor_;
  PipedLines piped_;
};

}  // namespace cvm
