// Gives each register a slot of the frame.
//
//   header | parameters | closure | other registers | spare | header and arguments of the callee
//
// Registers that live within one block share slots, and one that is only an argument is computed in place.
#pragma once

#include "vm/loader/ownership_plan.h"

namespace cvm {

constexpr bool pushesFrame(Opcode opcode) {
  return opcode == Opcode::Call || opcode == Opcode::CallMethod || opcode == Opcode::CallValue;
}

struct FrameLayout {
  FrameLayout(const Routine& routine, const FlowGraph& graph, const OwnershipPlan& plan);

  std::vector<uint32_t> slots;  // By register.
  uint32_t closure;             // Where a call of a function value puts it.
  uint32_t spare;               // Holds a result while the old value of its register is released.
  uint32_t callee;              // Where the frame of a callee starts.
  uint32_t size;                // With the arguments that it passes.
};

}  // namespace cvm
