// The side of a debugger that faces its user: an editor through `cvm dap`, or a terminal.
#pragma once

#include "host/debugging/stopped_run.h"

namespace cvm {

struct StopCause {
  enum class Kind : uint8_t { Entry, Step, Pause, Breakpoint, FunctionBreakpoint, Watchpoint, Abort };

  Kind kind;
  std::vector<uint32_t> breakpoints;  // The numbers of those that were hit.
  std::string problem;                // An abort's message, or why a breakpoint's condition failed.
  std::string_view abortCode;
  std::vector<std::string> changes;  // A line for each watchpoint that has seen one.
};

/// How a run goes on.
struct Resumption {
  enum class Kind : uint8_t {
    Continue,
    StepIn,
    StepOver,
    StepOnward,  // Over calls, and over the later turns of a loop.
    StepOut,
    End,
  };

  Kind kind = Kind::Continue;
  size_t frame = 0;  // That a step starts from.
};

class DebugFront {
 public:
  enum class Wish : uint8_t { None, Pause, End };
  enum class Output : uint8_t { Log, Event, Result, Error };

  virtual ~DebugFront() = default;

  /// Serves the user until the run is to go on.
  virtual Resumption stop(StoppedRun& run, const StopCause& cause) = 0;
  /// Is called many times a second while a run goes on, and must not wait. It may change the breakpoints.
  virtual Wish poll() = 0;
  /// Whole lines, which are safe for a terminal.
  virtual void show(Output kind, std::string_view text) = 0;
};

}  // namespace cvm
