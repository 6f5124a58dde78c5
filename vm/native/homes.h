// Decides which values live in machine registers.
//
// The loader gives one slot to many short-lived values, so the unit here is a *web*: the writes of a slot
// that reach a common read, and all their reads. A web has one home for all its life, so no edge needs moves.
// Its slot remains its place in memory, where the interpreter's general code and a callee's return expect it.
//
// Webs take registers in the order of what they gain for each step that they occupy one. A web that lives
// across a step which clobbers its register is saved before and loaded after, and that cost counts against
// the register.
#pragma once

#include <optional>

#include "vm/native/step_graph.h"

namespace cvm::native {

using RegisterMask = uint32_t;

/// What the code for a step does to the registers that can be homes.
struct Pressure {
  /// It hands over to other code: all live values must be in their slots, and these registers are lost.
  RegisterMask clobbered = 0;
  RegisterMask reserved = 0;  // It needs these for itself.
};

struct Home {
  static constexpr uint8_t kMemory = UINT8_MAX;

  uint8_t machineRegister = kMemory;
  /// Each write goes to the slot as well, which is cheaper here than saving it whenever that is needed.
  bool isAlsoInSlot = true;
  std::optional<Word> constant;

  bool isRegister() const { return machineRegister != kMemory; }
};

class Homes {
 public:
  using Web = uint32_t;
  /// By slot, the web that it belongs to at some place.
  using Webs = std::vector<Web>;

  Homes(const StepGraph& graph, std::span<const Pressure> pressures, unsigned registerCount);

  const Home& of(Web web) const { return homes_[web]; }
  /// For a walk in the order of the steps: makes `webs` right for the inputs of a step.
  void enter(size_t step, Webs& webs) const;
  /// Of the result, or kNoIndex if that is none of the frame's own slots.
  Web writtenBy(size_t step) const { return results_[step]; }

 private:
  struct Usage;

  void findWebs();
  std::vector<Usage> measure(std::span<const Pressure> pressures, unsigned registerCount);
  void assign(std::vector<Usage> usages, std::span<const Pressure> pressures, unsigned registerCount);

  const StepGraph& graph_;
  std::vector<std::vector<std::pair<uint32_t, Web>>> liveAtLabels_;  // By step: slots and their webs.
  std::vector<Web> results_;
  std::vector<Home> homes_;
};

}  // namespace cvm::native
