// Liveness of the owned registers. Each is traced backward from its reads to its writes, so the work is in
// proportion to the sizes of the live ranges, and not to blocks times registers.
#include "vm/loader/ownership_plan.h"

#include <algorithm>
#include <iterator>

#include "runtime/abort.h"

namespace cvm {
namespace {

/// On the sum over all blocks of the owned registers that are alive there, which can grow with the square of
/// a function's size.
constexpr size_t kMostLiveEntries = size_t{1} << 24;

}  // namespace

OwnershipPlan::OwnershipPlan(const Routine& routine, const FlowGraph& graph,
                             std::span<const Type* const> types)
    : routine_(routine),
      function_(*routine.function),
      graph_(graph),
      types_(types),
      isOwned_(types.size()),
      keepers_(types.size(), kNoIndex),
      liveIn_(graph.blocks.size()),
      deaths_(function_.code.size()) {
  for (Register each = 0; each < types.size(); ++each) {
    isOwned_[each] = isCounted(types[each]);
    if (isOwned_[each]) keepers_[each] = each;
  }
  if (graph.isInOrder) findBorrowed();
  findLiveRanges();
  std::vector<uint32_t> aliveIn(types.size(), kNoIndex);
  for (uint32_t block = 0; block < graph.blocks.size(); ++block) findDeaths(block, aliveIn);
}

void OwnershipPlan::findLiveRanges() {
  struct Mention {
    Register value;
    bool isRead;  // Before the block writes it.
    uint32_t block;
  };
  std::vector<Mention> mentions;
  std::vector<uint32_t> writtenIn(types_.size(), kNoIndex);
  for (uint32_t index = 0; index < function_.code.size(); ++index) {
    const Instruction& instruction = function_.code[index];
    const uint32_t block = graph_.blockAt[index];
    if (!graph_.blocks[block].isReachable) continue;
    forEachInput(instruction, function_.lists, [&](Register input) {
      const Register keeper = keepers_[input];
      if (keeper != kNoIndex && writtenIn[keeper] != block) mentions.push_back({keeper, true, block});
    });
    const Register result = instruction.operands[0];
    if (instruction.writesRegister() && isOwned_[result] &&
        std::exchange(writtenIn[result], block) != block) {
      mentions.push_back({result, false, block});
    }
  }
  std::sort(mentions.begin(), mentions.end(), [](const Mention& left, const Mention& right) {
    return std::pair(left.value, left.isRead) < std::pair(right.value, right.isRead);
  });

  std::vector<Register> writes(graph_.blocks.size(),
                               kNoIndex);  // Marks the blocks that write the register at hand.
  std::vector<uint32_t> pending;
  size_t entries = 0;
  for (const auto& [value, isRead, block] : mentions) {
    if (!isRead) writes[block] = value;
    if (isRead) pending.push_back(block);
    while (!pending.empty()) {
      const uint32_t current = pending.back();
      pending.pop_back();
      if (!liveIn_[current].empty() && liveIn_[current].back() == value) continue;
      if (++entries > kMostLiveEntries)
        raise(AbortCode::MemoryLimit, "a function keeps too many values alive across too many branches");
      liveIn_[current].push_back(value);
      for (const uint32_t predecessor : graph_.blocks[current].predecessors) {
        if (writes[predecessor] != value) pending.push_back(predecessor);
      }
    }
  }
}

/// The operands of a closing jump count as alive at the end, since they can only be released after it.
std::vector<Register> OwnershipPlan::liveOut(uint32_t block) const {
  const FlowGraph::Block& from = graph_.blocks[block];
  const auto liveAt = [this](uint32_t successor) {
    return successor == kNoIndex ? std::span<const Register>() : std::span(liveIn_[successor]);
  };
  const auto taken = liveAt(from.taken);
  const auto next = liveAt(from.next);
  std::vector<Register> alive;
  std::set_union(taken.begin(), taken.end(), next.begin(), next.end(), std::back_inserter(alive));
  if (from.taken == kNoIndex) return alive;
  forEachInput(function_.code[from.end - 1], function_.lists, [&](Register input) {
    const Register keeper = keepers_[input];
    const auto place = std::lower_bound(alive.begin(), alive.end(), keeper);
    if (keeper != kNoIndex && (place == alive.end() || *place != keeper)) alive.insert(place, keeper);
  });
  return alive;
}

/// `aliveIn` holds `block` for each register that is alive at the point that the backward walk has reached.
void OwnershipPlan::findDeaths(uint32_t block, std::vector<uint32_t>& aliveIn) {
  for (const Register value : liveOut(block)) aliveIn[value] = block;
  for (uint32_t index = graph_.blocks[block].end; index-- > graph_.blocks[block].begin;) {
    const Instruction& instruction = function_.code[index];
    Deaths& deaths = deaths_[index];
    if (instruction.writesRegister() && isOwned_[instruction.operands[0]]) {
      deaths.isResultDead = std::exchange(aliveIn[instruction.operands[0]], kNoIndex) != block;
    }
    deaths.first = static_cast<uint32_t>(dying_.size());
    forEachInput(instruction, function_.lists, [&](Register input) {
      const Register keeper = keepers_[input];
      if (keeper != kNoIndex && std::exchange(aliveIn[keeper], block) != block) dying_.push_back(keeper);
    });
    deaths.count = static_cast<uint32_t>(dying_.size()) - deaths.first;
  }
}

std::vector<Register> OwnershipPlan::dyingBetween(uint32_t block, uint32_t successor) const {
  const std::vector<Register> alive = liveOut(block);
  std::vector<Register> dying;
  std::set_difference(alive.begin(), alive.end(), liveIn_[successor].begin(), liveIn_[successor].end(),
                      std::back_inserter(dying));
  return dying;
}

std::vector<Register> OwnershipPlan::deadParameters() const {
  std::vector<Register> dead;
  for (Register parameter = 0; parameter < routine_.type->types.size(); ++parameter) {
    if (isOwned_[parameter] && !std::binary_search(liveIn_[0].begin(), liveIn_[0].end(), parameter))
      dead.push_back(parameter);
  }
  return dead;
}

}  // namespace cvm
