// Adds the contract calls and the events of a test's two machines to its trace. To them it is a debugger that
// never stops, so the code must be compiled for one.
#pragma once

#include "host/engine_debugger.h"
#include "host/testing/call_trace.h"

namespace cvm {

class CallRecorder final : public EngineDebugger {
 public:
  explicit CallRecorder(CallTrace& trace) : trace_(trace) {}

  void attach(Engine& engine) override;
  void showEvent(Engine& engine, const Value& event) override;
  void reach(PausePoint& point) override;
  bool watchesReturns() const override { return true; }

 private:
  struct OpenCall {
    CallDepth depth;
    size_t depthInTrace;
  };

  void abort(const Abort& abort) override;
  void endActivation(size_t activation) noexcept override;

  /// Not the chain's own work, such as sealing a block or deploying a system contract.
  bool isUsersWork(Engine& engine) const;
  void enter(const PausePoint& point);
  void leave(const PausePoint& point);

  CallTrace& trace_;
  std::vector<Engine*> engines_;
  std::vector<OpenCall> calls_;
};

/// A value for one line of a trace: without the locations of types, and cut short. It costs the run nothing.
std::string briefText(Runtime& runtime, const Value& value);

}  // namespace cvm
