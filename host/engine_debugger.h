// What an engine tells its debugger, beyond what its machine does. host/debugging/ has the one
// implementation.
#pragma once

#include "vm/debug_hook.h"

namespace cvm {

class Engine;

class EngineDebugger : public DebugHook {
 public:
  /// `engine` has just made the machine that it will run on from now on.
  virtual void attach(Engine& engine) = 0;
  /// The running program has emitted this.
  virtual void showEvent(Engine& engine, const Value& event) = 0;
};

}  // namespace cvm
