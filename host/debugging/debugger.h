// Decides at each pause point whether a run stops, and hands a stopped run to the front.
//
// A step needs no temporary breakpoints. It remembers the depth of the frame that it starts from, and each
// pause point compares its own depth with that:
//
//                 deeper       the same depth     shallower
//   step in       a new line   a new line         anywhere
//   step over                  a new line         anywhere
//   step onward                a later line       anywhere
//   step out                                      anywhere
//
// There is a pause point after every call, so a step that leaves its frame ends in the caller, on the line of
// the call. It therefore never takes a later call at the same depth for the frame that has gone.
#pragma once

#include <chrono>
#include <unordered_map>

#include "host/debugging/breakpoints.h"
#include "host/debugging/debug_front.h"
#include "host/engine_debugger.h"

namespace cvm {

/// Serves one launch, and must outlive its engines.
class Debugger final : public EngineDebugger {
 public:
  Debugger(DebugFront& front, SourceFiles& files, Breakpoints& breakpoints, bool stopsOnEntry);

  /// `options` as they must be for an engine that this debugs.
  EngineOptions adapt(EngineOptions options);
  /// Whether the user has ended the run before its time.
  bool wasEnded() const { return isEnding_; }

 private:
  struct Step {
    Resumption::Kind kind;
    CallDepth depth;
    const SourceFile* file;
    uint32_t line;
  };

  void attach(Engine& engine) override;
  void showEvent(Engine& engine, const Value& event) override;
  void reach(PausePoint& point) override;
  void abort(const Abort& abort) override;
  void endActivation(size_t activation) noexcept override;

  void listen();
  Arrival arrivalAt(const PausePoint& point);
  bool hasBreakpoint(PausePoint& point);
  std::optional<StopCause> hitBreakpoints(const PausePoint& point);
  /// Does what a breakpoint asks for when the run arrives at it, and says whether that is to stop.
  bool stopsAt(Breakpoint& breakpoint, std::string& problem);
  std::vector<std::string> lookAtWatchpoints();
  bool endsStep(const Step& step, const PausePoint& point);
  bool isNoFurther(const Step& step, const PausePoint& point);
  bool isUsersCode(const PausePoint& point);
  bool discardsRun(std::span<const EngineFrame> stack);
  bool isFatal(std::span<const EngineFrame> stack);
  const SourceFile& fileOf(const Routine& routine, const CodePosition& position);
  bool isBuiltIn(const EngineFrame& each);
  std::vector<EngineFrame> stack();
  void stop(std::vector<EngineFrame> frames, const StopCause& cause);

  DebugFront& front_;
  SourceFiles& files_;
  Breakpoints& breakpoints_;
  Evaluator evaluator_;
  std::unordered_map<const Machine*, Engine*> engines_;

  std::optional<Step> step_;
  std::optional<StopCause::Kind> wantedStop_;  // At the next line of the user's code.
  uint32_t pointCount_ = 0;
  std::chrono::steady_clock::time_point nextPoll_;
  std::atomic<bool> isEnding_ = false;
};

}  // namespace cvm
