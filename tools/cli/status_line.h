// The last line of a terminal, which says how far a long command has come.
#pragma once

#include <string>
#include <string_view>

namespace cvm {

/// Shows nothing unless standard error is a terminal.
class StatusLine {
 public:
  StatusLine();
  ~StatusLine();
  StatusLine(const StatusLine&) = delete;
  StatusLine& operator=(const StatusLine&) = delete;

  /// After all that has been printed, and in place of the status before.
  void show(std::string_view status) const;
  void hide() const { show({}); }

  /// What a message must start with to take the line over. Any thread may ask.
  std::string_view eraser() const { return isShown_ ? "\r\x1b[K" : ""; }

 private:
  bool isShown_;
};

}  // namespace cvm
