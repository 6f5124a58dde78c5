// Proves that each register is written before it is read, without a set of registers for each block.
//
// Nothing makes a register unwritten, so one that is written in a block stays so in every block that this
// dominates, and the edge that closes a loop tells nothing new. One walk down the dominator tree is therefore
// enough. It notes for each register the blocks that *establish* it: by writing it, or by joining paths that
// have all written it.
#include <algorithm>

#include "vm/bytecode/verify/dominators.h"
#include "vm/bytecode/verify/passes.h"

namespace cvm {
namespace {

/// Joins may cost this much for each instruction, which compiled code stays far below.
constexpr size_t kStepsPerInstruction = 1024;

class InitializationChecker {
 public:
  explicit InitializationChecker(const Function& function)
      : function_(function),
        blocks_(dominatorTree(function)),
        establishers_(function.registers.size()),
        summaries_(blocks_.size()),
        stepsLeft_(function.code.size() * kStepsPerInstruction) {}

  void run(size_t parameterCount) {
    for (Register parameter = 0; parameter < parameterCount; ++parameter) establish(parameter, 0);
    for (uint32_t block = 0; block < blocks_.size(); ++block) {
      Summary& summary = summaries_[block];
      summary.first = established_.size();
      if (block != 0 && blocks_[block].predecessors.size() > 1) join(block);
      scan(block);
      summary.end = established_.size();
      summary.weight = summaries_[blocks_[block].parent].weight + 1 + (summary.end - summary.first);
    }
  }

 private:
  struct Summary {
    size_t first = 0;  // What the block establishes, as a range of `established_`.
    size_t end = 0;
    size_t weight = 0;  // The cost of listing what it and its dominators establish.
  };

  bool dominates(uint32_t upper, uint32_t lower) const {
    return upper <= lower && lower < blocks_[upper].subtreeEnd;
  }

  /// A register's establishers are in order and none dominates another, so only one can dominate `block`.
  bool isWritten(Register index, uint32_t block) const {
    const std::vector<uint32_t>& establishers = establishers_[index];
    const auto after = std::upper_bound(establishers.begin(), establishers.end(), block);
    return after != establishers.begin() && dominates(*(after - 1), block);
  }

  void establish(Register index, uint32_t block) {
    if (isWritten(index, block)) return;
    establishers_[index].push_back(block);
    established_.push_back(index);
  }

  void step(uint32_t block) {
    if (stepsLeft_-- == 0)
      refuse(Fault::TooComplex, function_, blocks_[block].begin, "too many paths meet here");
  }

  /// What all ways into a block add to its dominator is among what any one adds, so the cheapest is tried.
  void join(uint32_t block) {
    std::vector<uint32_t>& ways = blocks_[block].predecessors;
    std::erase_if(ways, [&](uint32_t way) { return dominates(block, way); });
    const auto cost = [&](uint32_t way) { return way < block ? summaries_[way].weight : SIZE_MAX; };
    std::sort(ways.begin(), ways.end(),
              [&](uint32_t left, uint32_t right) { return cost(left) < cost(right); });

    for (uint32_t above = ways.front(); above != blocks_[block].parent; above = blocks_[above].parent) {
      step(block);
      for (size_t entry = summaries_[above].first; entry < summaries_[above].end; ++entry) {
        const Register candidate = established_[entry];
        const auto writes = [&](uint32_t way) {
          step(block);
          return isWritten(candidate, way);
        };
        if (std::all_of(ways.rbegin(), ways.rend(), writes)) establish(candidate, block);
      }
    }
  }

  void scan(uint32_t block) {
    for (uint32_t index = blocks_[block].begin; index < blocks_[block].end; ++index) {
      const Instruction& instruction = function_.code[index];
      forEachInput(instruction, function_.lists, [&](Register input) {
        if (isWritten(input, block)) return;
        refuse(Fault::Uninitialized, function_, index,
               "r" + std::to_string(input) + " may not have been written");
      });
      if (instruction.writesRegister()) establish(instruction.operands[0], block);
    }
  }

  const Function& function_;
  std::vector<DominatedBlock> blocks_;
  std::vector<std::vector<uint32_t>> establishers_;  // By register.
  std::vector<Register> established_;                // In the order of the blocks.
  std::vector<Summary> summaries_;                   // By block.
  size_t stepsLeft_;
};

}  // namespace

void checkInitialization(const Function& function, size_t parameterCount) {
  InitializationChecker(function).run(parameterCount);
}

}  // namespace cvm
