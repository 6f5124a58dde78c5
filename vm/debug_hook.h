// What a debugger is to the machines that it watches, and how it finds their frames.
//
// One debugger may watch several machines on a thread. A test runs in one, and calls a built-in that runs a
// transaction in another, which may call a built-in that calls back. Each such entry into an interpreter is
// an *activation*, and the stack that the user sees is the frames of all of them:
//
//   activation 0, the test's machine     testTransfer ─ Test.executeTransaction
//   activation 1, the chain's machine    $transaction ─ Vault.withdraw
//
// There is no second thread. To stop a run is not to return from `reach` or `abort` yet.
#pragma once

#include <compare>
#include <vector>

#include "vm/machine_state.h"
#include "vm/paused_frame.h"

namespace cvm {

/// Orders the frames that are alive at one time, outermost first.
struct CallDepth {
  size_t activation;
  const Word* frame;

  auto operator<=>(const CallDepth&) const = default;
};

class DebugHook {
 public:
  /// One run of the interpreter, made before it replaces the machine's `pc` and `fp`.
  class Activation {
   public:
    Activation(MachineState& vm, const Word* bottom) : hook_(vm.debugger) {
      if (hook_ != nullptr) hook_->runs_.push_back({&vm, bottom, vm.pc, vm.fp});
    }
    ~Activation() {
      if (hook_ != nullptr) hook_->leave();
    }
    Activation(const Activation&) = delete;
    Activation& operator=(const Activation&) = delete;

    /// For an abort that is passing through, before this activation has added to its stack.
    void noteAbort(const Abort& abort) const {
      if (hook_ != nullptr) hook_->noteAbort(abort);
    }

   private:
    DebugHook* hook_;
  };

  /// While one lives, code may be run to look at values. It passes no pause point and initialises no global,
  /// and afterwards each machine has the budget and the loaded contracts that it had before.
  class Inspection {
   public:
    explicit Inspection(DebugHook& hook);
    ~Inspection();
    Inspection(const Inspection&) = delete;
    Inspection& operator=(const Inspection&) = delete;

    /// Gives every machine this much computation for the next look.
    void renewBudget(uint64_t units) const;

   private:
    struct Saved {
      MachineState* vm;
      Meter meter;
      Word depthLeft;
      size_t loadedContracts;
    };

    DebugHook& hook_;
    std::vector<Saved> saved_;
  };

  virtual ~DebugHook() = default;

  /// The run is at `point`. This may throw Abort to end it.
  virtual void reach(PausePoint& point) = 0;
  /// Whether `reach` is also called as each function returns.
  virtual bool watchesReturns() const { return false; }
  bool isInspecting() const { return isInspecting_; }

 protected:
  /// The run has just aborted, and its frames are still as they were.
  virtual void abort(const Abort& abort) = 0;
  /// The activation with this number has ended, by a return or by an abort.
  virtual void endActivation(size_t activation) noexcept = 0;

  // These only from within `reach` and `abort`.
  CallDepth depth() const { return {runs_.size() - 1, runs_.back().vm->fp}; }
  /// Innermost first.
  std::vector<PausedFrame> frames() const;
  PausedFrame innermostFrame() const;
  /// The machine that is running.
  Machine& machine() const { return runs_.back().vm->machine; }

 private:
  struct Run {
    MachineState* vm;
    const Word* bottom;  // Its outermost frame.
    // Where the machine's activation before this one is waiting, if it has any.
    const Step* outerStep;
    const Word* outerFrame;
  };

  void leave() noexcept;
  void noteAbort(const Abort& abort);

  std::vector<Run> runs_;
  bool isInspecting_ = false;
};

}  // namespace cvm
