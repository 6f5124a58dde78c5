// The loop of `cvm repl`: lines become inputs or commands, and what comes of each is shown.
#pragma once

#include "host/session/line_gatherer.h"
#include "tools/cli/command_line.h"

namespace cvm {

class Repl {
 public:
  /// `options.format` decides whether inputs are shown one by one, or in one JSON report at the end.
  explicit Repl(EngineOptions options);

  /// Runs an input as soon as it is complete. Errors do not change the status.
  ExitStatus converse();
  /// Runs an input once the next line shows that it does not go on, as an `else` would. Errors do not stop
  /// the script, but Ctrl-C does.
  ExitStatus runPipedScript();

 private:
  struct DotCommand;

  static std::span<const DotCommand> dotCommands();
  static const DotCommand* findDotCommand(std::string_view line);

  bool goesOn() const { return !hasEnded_ && !wasInterrupted_; }
  /// Gathers a line, and submits what it completes or shows to be complete.
  void addScriptLine(const std::string& line);
  /// Acts on the lines that have been gathered.
  void submit();
  /// Shows the report of an input, or keeps it for the end. Ctrl-C aborts `work`.
  void perform(const std::function<Report()>& work);
  std::vector<std::string> complete(std::string_view line);

  void showHelp(const SessionInput& operand);
  void showType(const SessionInput& operand);
  void reset(const SessionInput& operand);
  void leave(const SessionInput& operand);

  bool isJson_;
  bool keepsLedger_;  // In a file.
  Session session_;
  LineGatherer lines_;
  Report whole_;           // In JSON: of all inputs so far.
  uint32_t lastLine_ = 0;  // Of the latest input.
  bool hasCommitted_ = false;
  bool hasFailed_ = false;
  bool wasInterrupted_ = false;
  bool hasEnded_ = false;
};

}  // namespace cvm
