// An expression whose changes stop the run. It is evaluated in one frame, before each statement of that frame
// and of all that it calls, and so it ends with the frame.
#pragma once

#include "host/debugging/stopped_run.h"

namespace cvm {

class Watchpoint {
 public:
  /// Throws DebugError if the expression has no value there.
  Watchpoint(StoppedRun& run, size_t frame, std::string expression);

  const std::string& expression() const { return expression_; }
  bool hasEnded() const { return hasEnded_; }

  /// Evaluates it again, and says what has happened since the last time. Empty if nothing has.
  std::string look(StoppedRun& run);
  /// A later frame may come to lie where its own did, with no statement in between to show that.
  void noteEndOf(size_t activation) { hasEnded_ = hasEnded_ || depth_.activation >= activation; }

 private:
  std::string expression_;
  CallDepth depth_;
  std::string value_;
  bool hasEnded_ = false;
};

}  // namespace cvm
