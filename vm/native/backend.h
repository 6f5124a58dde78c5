// What the tier needs from the code generator of a processor, and what that code may call in return.
//
// Machine code keeps the interpreter's frames, and has no frames of its own on the native stack. It is
// entered as the handler of a step, and leaves by returning the step at which the interpreter goes on. No
// exception passes through it: a service catches one, and has it thrown again once the code has left.
#pragma once

#include <memory>

#include "vm/native/code_space.h"
#include "vm/native/facts.h"

namespace cvm::native {

/// One compilation of a routine.
struct Unit {
  struct Entry {
    uint32_t step;
    Handler handler;
  };

  Routine* routine = nullptr;
  const void* forCalls = nullptr;  // For `Routine::nativeEntry`.
  /// Where the interpreter can come in: the first step, each loop, and after each call.
  std::vector<Entry> entries;
  std::vector<uint32_t> accumulators;  // `Node::accumulator` of each step.
  size_t bytes = 0;
  uint32_t lostBetCount = 0;
};

/// Why machine code hands a step to the interpreter.
enum class Leaving : uint8_t {
  AsPlanned = 0,
  LostBet = LostBets::kOfStep,
  LostDemand = LostBets::kOfDemands
};

/// What machine code calls. It has stored the fuel that is left in the meter, and takes it from there again.
namespace service {

/// What comes of a step that the interpreter's code has done.
enum Outcome : int { kAborted = -1, kWentOn = 0, kJumped = 1 };

Outcome perform(Step* step, Perform code, Word accumulator, Word* fp, MachineState* vm) noexcept;
/// `step` is where the jump or call that ran dry was going.
Outcome refuel(Step* step, Word* fp, MachineState* vm) noexcept;
void dispose(Word word, MachineState* vm) noexcept;
/// A block of a size class whose free list is empty, or null if that takes more than a moment.
void* carve(size_t sizeClass, MachineState* vm) noexcept;

// These give the step for the interpreter, with the machine's state ready for it.
Step* leave(Unit* unit, uint32_t step, Leaving why, Word* fp, MachineState* vm) noexcept;
Step* callInterpreted(Routine* callee, Word* frame, MachineState* vm) noexcept;
/// After `kAborted`.
Step* abort(MachineState* vm) noexcept;

}  // namespace service

class Backend {
 public:
  virtual ~Backend() = default;

  /// The `nativeEntry` of a routine that has no machine code.
  virtual const void* interpretedEntry() const = 0;
  /// Adds the code to the space and completes `unit`, or throws Unsuitable. `listing` may be null.
  virtual void compile(const StepGraph& graph, const Facts& facts, Unit& unit, std::string* listing) = 0;
};

/// Whether this build has one.
extern const bool kHasBackend;

/// Null if this build has none, or the system refuses executable memory.
std::unique_ptr<Backend> makeBackend(MachineState& vm, CodeSpace& space);

}  // namespace cvm::native
