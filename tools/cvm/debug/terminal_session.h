// The dialogue of `cvm debug`. Its commands have the names and the abbreviations of gdb's.
//
// As in `cvm dap` there is one thread: while the run is stopped, the prompt is served from inside it.
#pragma once

#include "host/debugging/launch.h"
#include "tools/cvm/debug/command_input.h"
#include "tools/cvm/debug/typed_place.h"

namespace cvm {

class TerminalSession final : private DebugFront {
 public:
  explicit TerminalSession(Launch launch);

  /// Gives the outcome of the last run, once the user has left.
  LaunchOutcome converse();

 private:
  struct Verb;
  using Operand = std::string_view;
  enum class Start : uint8_t { Run, StopOnEntry };
  /// What the commands remember for as long as the run is stopped.
  struct Stop {
    StoppedRun* run;
    std::vector<uint32_t> breakpoints;  // Those that it has stopped at.
    size_t frame = 0;
    std::optional<Resumption> resumption;
    uint32_t explored = 0;     // The handle that `explore` goes on with,
    size_t exploredCount = 0;  // and how many of its children it has shown.
  };
  /// What is left of a `next 3`.
  struct Steps {
    Resumption::Kind kind = Resumption::Kind::StepOver;
    uint64_t count = 0;
  };

  Resumption stop(StoppedRun& run, const StopCause& cause) override;
  Wish poll() override;
  void show(Output kind, std::string_view text) override;

  // terminal_session.cpp: the prompt, and what a run reports.
  static std::span<const Verb> verbs();
  static const Verb& verbCalled(std::string_view word);
  void serveOne();
  void runOnce(Start how);
  void announce(const StopCause& cause);
  std::vector<std::string> complete(std::string_view line);
  void help(Operand operand);

  // terminal_running.cpp
  void restart(Operand operand, Start how);
  void run(Operand operand) { restart(operand, Start::Run); }
  void start(Operand operand) { restart(operand, Start::StopOnEntry); }
  void goOn(Operand operand);
  void takeSteps(Operand operand, Resumption::Kind kind);
  void next(Operand operand) { takeSteps(operand, Resumption::Kind::StepOver); }
  void step(Operand operand) { takeSteps(operand, Resumption::Kind::StepIn); }
  void finish(Operand operand);
  void until(Operand operand);
  void advance(Operand operand);
  void dropGoal();
  void kill(Operand operand);
  void quit(Operand operand);

  // terminal_breakpoints.cpp
  /// The selected frame's line, if `text` is empty.
  TypedPlace placeIn(Operand text);
  Breakpoint& addBreakpoint(Operand operand);
  void setBreakpoint(Operand operand);
  void setTemporaryBreakpoint(Operand operand);
  void setWatchpoint(Operand operand);
  void setLogpoint(Operand operand);
  void setCondition(Operand operand);
  void ignoreHits(Operand operand);
  void clearBreakpoints(Operand operand);
  void deleteBreakpoints(Operand operand);
  void enableBreakpoints(Operand operand) { switchBreakpoints(operand, true); }
  void disableBreakpoints(Operand operand) { switchBreakpoints(operand, false); }
  void switchBreakpoints(Operand operand, bool isEnabled);
  void catchAborts(Operand operand);
  void listBreakpoints() const;
  /// The one whose number is the first word of `operand`, which then holds the rest.
  Breakpoint& takeBreakpoint(Operand& operand);
  /// Those with the numbers in `operand`, or all if it has none.
  std::vector<uint32_t> breakpointsIn(Operand operand);

  // terminal_inspection.cpp
  /// These three throw DebugError unless the run is stopped.
  Stop& stopState();
  StoppedRun& stopped() { return *stopState().run; }
  size_t selected() { return stopState().frame; }
  const SourceFile& currentFile();
  void showFrame(size_t index);
  void showCurrentLine();
  void showDisplays();
  std::vector<StoppedRun::Variable> variablesOf(size_t frame, bool areGlobal);
  void showScopes(bool areGlobal);
  void selectFrame(size_t index);
  void backtrace(Operand operand);
  void frame(Operand operand);
  void up(Operand operand);
  void down(Operand operand);
  void list(Operand operand);
  void print(Operand operand);
  void showType(Operand operand);
  void explore(Operand operand);
  void display(Operand operand);
  void undisplay(Operand operand);
  void info(Operand operand);

  Launch launch_;
  CommandInput input_;
  SourceFiles files_;
  Breakpoints breakpoints_;
  std::vector<std::string> displays_;

  std::optional<Start> start_;  // Of the run that the user has asked for.
  LaunchOutcome outcome_ = LaunchOutcome::Ended;
  const std::atomic<bool>* interrupt_ = nullptr;
  bool hasQuit_ = false;
  std::string repeated_;  // What an empty line stands for.

  std::optional<Stop> stop_;
  Steps stepsToCome_;
  uint32_t goal_ = 0;  // The breakpoint of the last `advance`, which lasts until the run next stops.
  /// Where the last step began, so that the next names its function only if that is another.
  std::optional<CallDepth> lastDepth_;
  std::string lastFunction_;
  const SourceFile* lastFile_ = nullptr;
  /// Where `list` goes on.
  const SourceFile* listedFile_ = nullptr;
  uint64_t nextListedLine_ = 0;
};

/// The first word of `text`, which then holds the rest. Neither has blanks around it.
std::string_view takeWord(std::string_view& text);

}  // namespace cvm
