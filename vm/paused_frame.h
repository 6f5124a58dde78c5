// One frame of a run that a debugger has stopped: where it is, and what its variables hold.
//
// It and all that it gives are valid only until the run goes on. Values are aliases in any form, and must
// have been released by then: a container that had gained a count would be cloned by its next write.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "vm/instance.h"

namespace cvm {

class Machine;

/// A local, a global or a contract.
struct FrameValue {
  enum class State : uint8_t { Present, Moved, Unset };

  std::string_view name;
  const Type* type;  // As declared.
  State state = State::Present;
  Value value;
  const Local* local = nullptr;
};

class PausedFrame {
 public:
  PausedFrame(MachineState& vm, const Routine& routine, const Step* step, const Word* slots,
              size_t activation);

  Machine& machine() const;
  const Routine& routine() const { return *routine_; }
  const Module& module() const { return *routine_->instance->module; }
  const CodePosition& position() const { return module().positions[routine_->positions[step_]]; }
  size_t activation() const { return activation_; }
  const Word* slots() const { return slots_; }

  /// Those that are in scope and not hidden by a later one, in order of declaration.
  std::vector<FrameValue> locals() const;
  /// Only for a register that the next instruction reads.
  Value valueIn(Register source) const;
  /// Those that its module declares.
  std::vector<FrameValue> globals() const;
  /// The contracts that its module declares or mentions.
  std::vector<const Type*> contracts() const;
  /// A reference to one of those, which is loaded if need be. May abort.
  Value contract(const Type* type) const;

  /// Calls a function of a module that has been linked into this frame's machine. Unlike `Machine::call`, it
  /// passes the arguments as aliases, so that a resource among them does not move.
  Value callWithAliases(Instance& instance, std::string_view name, std::span<const Value> arguments) const;

 private:
  FrameValue read(const Local& local) const;

  MachineState* vm_;
  const Routine* routine_;
  uint32_t step_;
  const Word* slots_;
  size_t activation_;
};

}  // namespace cvm
