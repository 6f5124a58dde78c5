// Gives each register a slot of the frame.
//
//   header | parameters | closure | other registers | two spares | header and arguments of the callee
//
// Registers that live within one block share slots, and one that is only an argument is computed in place.
#pragma once

#include "vm/loader/ownership_plan.h"
#include "vm/loader/passing.h"

namespace cvm {

struct FrameLayout {
  FrameLayout(const Routine& routine, const FlowGraph& graph, std::span<const Type* const> types,
              const OwnershipPlan& plan);

  std::vector<uint32_t> slots;  // By register.
  uint32_t closure;             // Where a call of a function value puts it.
  uint32_t spare;               // Holds a result while the old value of its register is released.
  uint32_t secondSpare;         // For an instruction that needs the first while it works.
  uint32_t callee;              // Where the frame of a callee starts.
  uint32_t size;                // With the arguments that it passes.
};

}  // namespace cvm
