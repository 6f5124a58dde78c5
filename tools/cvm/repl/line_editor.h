// Reads lines from a terminal with libedit: editing, history and completion.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace cvm {

class LineEditor {
 public:
  /// Is given the line up to the cursor. Gives the sorted words that could stand for its last one.
  using Completer = std::function<std::vector<std::string>(std::string_view)>;

  enum class Outcome : uint8_t { Line, Cancelled, End };

  /// Throws FileError if libedit is not installed.
  explicit LineEditor(Completer completer);
  ~LineEditor();
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;

  /// Ctrl-C cancels the line, and Ctrl-D on an empty one is the end.
  Outcome read(std::string prompt, std::string& line);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace cvm
