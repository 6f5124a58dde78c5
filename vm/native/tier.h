// Decides which routines become machine code, and moves a run between the two tiers.
//
// The interpreter has no counters of its own. It comes back to its loop for fuel after every thousand calls
// and turns of loops, and each of those visits counts for the routine that it is in. One whose count would
// have paid for compiling it is compiled.
//
// The steps at which that code can be entered then get it as their handler. So a loop that is running goes
// over at its next turn, and an interpreted callee returns into machine code, without the interpreter knowing
// of it.
//
// Code that keeps losing a bet (facts.h) is compiled again without it, and after a few such rounds without
// any.
#pragma once

#include <deque>
#include <exception>
#include <unordered_map>

#include "vm/native/backend.h"

namespace cvm::native {

class Tier {
 public:
  Tier(MachineState& vm, Compiling mode) : vm_(vm), mode_(mode) {}

  // From the machine.
  void noteLinked(Instance& instance);
  void noteTranslated(Routine& routine);
  /// The interpreter has run out of fuel at `step`.
  void noteRefuel(const Step* step);

  std::vector<CompiledFunction> compiledFunctions() const;
  /// The machine code that a translated routine would get, or why it gets none.
  std::string list(Routine& routine);

  // From machine code; see backend.h.
  Step* leave(Unit& unit, uint32_t step, Leaving why, Word* fp) noexcept;
  void noteCall(Routine& callee) noexcept;
  void keepAbort() noexcept;
  Step* throwingStep() { return &throwing_; }

 private:
  struct History {
    uint32_t heat = 0;
    uint32_t rounds = 0;  // Of compiling.
    Unit* unit = nullptr;
    const char* whyInterpreted = nullptr;
    LostBets lost;
    std::vector<Handler> ownHandlers;  // Of its steps, from before any led to machine code.
  };

  bool start();
  void warm(Routine& routine, uint32_t heat) noexcept;
  void compile(Routine& routine, History& history) noexcept;
  void giveUp(Routine& routine, History& history, const char* reason) noexcept;
  Unit& generate(Routine& routine, const LostBets& lost, std::string* listing);
  void install(Unit& unit, History& history);
  void noteLostBet(Unit& unit, History& history, uint32_t step, Leaving why) noexcept;

  static Step* throwAgain(Step* pc, Word* fp, MachineState* vm, Word accumulator);
  static Step* interpretOnce(Step* pc, Word* fp, MachineState* vm, Word accumulator);

  MachineState& vm_;
  Compiling mode_;
  std::unique_ptr<CodeSpace> space_;  // Made when the first routine is hot.
  std::unique_ptr<Backend> backend_;
  std::unordered_map<const Routine*, History> histories_;
  std::deque<Unit> units_;

  // Steps that belong to no routine.
  Step throwing_{.handler = throwAgain};
  std::exception_ptr abort_;
  Step* abortedStep_ = nullptr;
  Step bypass_{.handler = interpretOnce};  // To a step whose own handler would lead straight back.
  Handler bypassed_ = nullptr;
};

}  // namespace cvm::native
