#include "host/debugging/watchpoint.h"

#include <utility>

namespace cvm {

Watchpoint::Watchpoint(StoppedRun& run, size_t frame, std::string expression)
    : expression_(std::move(expression)),
      depth_(run.depthOf(frame)),
      value_(run.evaluate(frame, expression_, PreviewSize::Full).value) {}

std::string Watchpoint::look(StoppedRun& run) {
  size_t frame = 0;
  while (frame < run.frameCount() && run.depthOf(frame) != depth_) ++frame;
  hasEnded_ = hasEnded_ || frame == run.frameCount();
  if (hasEnded_) return "its frame has returned, so it is deleted";
  const std::string before = std::exchange(value_, run.valueOrProblem(frame, expression_, PreviewSize::Full));
  return before == value_ ? "" : "it was " + before + ", and is " + value_;
}

}  // namespace cvm
