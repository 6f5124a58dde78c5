// Follows running code and fills in a Profile. It counts and does not sample, so its figures are exact and
// the same on every run.
//
// The loader puts a probe at the start of each function and of each stretch of instructions from one line.
// A probe first gives the previous stretch what the meter has charged since. Returns and aborts need none:
// the address of the next probe's frame shows which calls have ended.
#pragma once

#include <deque>
#include <optional>

#include "runtime/meter.h"
#include "runtime/word.h"
#include "vm/profile.h"

namespace cvm {

struct Function;
struct Module;

class Profiler {
 public:
  /// A position in a function's code. It remembers the nodes that it led to last.
  struct Location {
    std::vector<Profile::PlaceIndex> functions;  // The one that holds the code, then those inlined into it.
    std::optional<Profile::PlaceIndex> line;     // None in code that the user did not write.
    std::optional<Profile::NodeIndex> caller;
    Profile::NodeIndex functionNode = Profile::kRoot;
    Profile::NodeIndex chargedNode = Profile::kRoot;
  };

  /// Marks the time in which one machine runs. Activations nest, also those of different machines.
  class Activation {
   public:
    /// Does nothing if `profiler` is null.
    Activation(Profiler* profiler, const Meter& meter) : profiler_(profiler) {
      if (profiler_ != nullptr) profiler_->activate(meter);
    }
    ~Activation() {
      if (profiler_ != nullptr) profiler_->deactivate();
    }
    Activation(const Activation&) = delete;
    Activation& operator=(const Activation&) = delete;

   private:
    Profiler* profiler_;
  };

  explicit Profiler(Profile& profile) : profile_(profile) {}

  /// It lives as long as the profiler.
  Location& locate(const Module& module, const Function& function, uint32_t position);

  void enterFrame(const Word* frame);
  void reach(const Word* frame, Location& location, uint32_t instructions);

 private:
  /// A call that has not been seen to end, or the start of an activation.
  struct Frame {
    const Word* address;  // Null for an activation, which no probe can therefore pop.
    const Meter* meter;
    Profile::NodeIndex caller;
    Profile::NodeIndex function;  // The innermost at its latest probe, which may be an inlined one.
    Profile::NodeIndex charged;
  };

  void activate(const Meter& meter);
  void deactivate() noexcept;
  void settle() noexcept;
  void resolve(Location& location, Profile::NodeIndex caller);

  Profile& profile_;
  std::deque<Location> locations_;
  std::vector<Frame> frames_;
  uint64_t settled_ = 0;  // What the innermost frame's meter showed when it was last read.
};

}  // namespace cvm
