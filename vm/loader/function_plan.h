// All that the loader works out about a function before it chooses any step. Nothing here changes afterwards.
#pragma once

#include <optional>

#include "vm/loader/frame_layout.h"
#include "vm/machine_state.h"

namespace cvm {

struct FunctionPlan {
  FunctionPlan(MachineState& machine, Routine& translated);

  /// What a register holds wherever it is read, if its only write is a `Constant`.
  std::optional<Word> constantIn(Register value) const;

  MachineState& vm;
  Routine& routine;
  Instance& instance;
  const Function& function;
  const std::vector<const Type*> types;  // Of the registers.
  const FlowGraph graph;
  const OwnershipPlan ownership;
  const FrameLayout frame;
};

}  // namespace cvm
