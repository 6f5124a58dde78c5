// Decides where a function's reference counts change. Bytecode has no say in this, so it cannot leak or
// free twice.
//
// A counted register is *owned* or *borrowed*. An owned one holds a count from where it is written to where
// it is last needed; there the count is handed on, if the instruction keeps the value, and released if not. A
// borrowed one holds no count, because something else certainly keeps its value alive (borrowing.h). If that
// is an owned register, its *keeper*, the keeper's life is extended.
//
// Following every owned register through every block can take the square of a function's size. So in a very
// large function, some are *pinned*: each holds nil or a count all through the call, and lets go only when it
// is written again or the function returns. Values then live longer, which may cost a copy but changes no
// result. The locals of a debugged function are pinned too, so that they can be read after their last use.
#pragma once

#include "vm/instance.h"
#include "vm/loader/flow_graph.h"

namespace cvm {

class OwnershipPlan {
 public:
  /// `types` are those of the registers.
  OwnershipPlan(const Routine& routine, const FlowGraph& graph, std::span<const Type* const> types);

  bool isOwned(Register value) const { return keepers_[value] == value; }
  bool isPinned(Register value) const { return isPinned_[value]; }
  const std::vector<Register>& pinned() const { return pinned_; }
  /// The owned register that must be alive where `value` is read: itself, its keeper, or `kNoIndex`.
  Register keeperOf(Register value) const { return keepers_[value]; }

  /// The owned registers that are needed by an instruction, as inputs or keepers, and not after it.
  std::span<const Register> dyingAt(uint32_t instruction) const {
    return std::span(dying_).subspan(deaths_[instruction].first, deaths_[instruction].count);
  }
  /// Whether the instruction writes an owned register that nothing reads.
  bool hasDeadResult(uint32_t instruction) const { return deaths_[instruction].isResultDead; }

  /// The owned registers that are alive at the end of one block, but not at the start of its successor.
  std::vector<Register> dyingBetween(uint32_t block, uint32_t successor) const;
  /// The owned parameters that nothing reads.
  std::vector<Register> deadParameters() const;
  /// The parameters that are lent, but which the function writes and so must own.
  std::vector<Register> retainedParameters() const;

 private:
  struct Deaths {
    uint32_t first = 0;
    uint32_t count = 0;
    bool isResultDead = false;
  };

  /// A block that writes an owned register, or needs it before it writes it.
  struct Mention {
    Register value;
    bool isRead;
    uint32_t block;
  };

  std::vector<Mention> findMentions() const;
  void findLiveRanges();
  void pin(Register value);
  bool traceLiveRange(std::span<const Mention> mentions, size_t& stepsLeft);
  void findDeaths(uint32_t block, std::vector<uint32_t>& aliveIn);
  std::vector<Register> liveOut(uint32_t block) const;

  const Routine& routine_;
  const Function& function_;
  const FlowGraph& graph_;
  std::span<const Type* const> types_;

  std::vector<bool> isPinned_;
  std::vector<Register> pinned_;
  std::vector<Register> keepers_;
  std::vector<std::vector<Register>> liveIn_;  // By block, in ascending order.
  std::vector<Register> lastWritten_;          // By block: the register being traced, if the block writes it.
  std::vector<uint32_t> traced_;               // The blocks that this register is alive in, so far.
  std::vector<Deaths> deaths_;
  std::vector<Register> dying_;
};

}  // namespace cvm
