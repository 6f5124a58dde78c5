// Liveness of the owned registers. Each is traced backward from its reads to its writes, so the work is in
// proportion to the sizes of the live ranges, and not to blocks times registers.
#include "vm/loader/ownership_plan.h"

#include <algorithm>
#include <iterator>

#include "runtime/abort.h"
#include "vm/loader/borrowing.h"

namespace cvm {
namespace {

// A step is a block, or an edge into one, that a register is alive in. Each edge may also cost a release.
constexpr size_t kStepsPerFunction = size_t{1} << 15;
constexpr size_t kStepsPerInstruction = 4;
/// What a register gets once those are spent. It is pinned if it needs more.
constexpr size_t kStepsPerRegister = 16;
/// The guard of a loop cannot be pinned, since the end of its life lets the container change again.
constexpr size_t kStepsForGuards = size_t{1} << 22;

bool makesGuard(const Instruction& instruction) {
  return instruction.opcode == Opcode::BeginIteration || instruction.opcode == Opcode::GuardIteration;
}

}  // namespace

OwnershipPlan::OwnershipPlan(const Routine& routine, const FlowGraph& graph,
                             std::span<const Type* const> types)
    : routine_(routine),
      function_(*routine.function),
      graph_(graph),
      types_(types),

      isPinned_(types.size()),
      keepers_(findKeepers(routine, graph, types)),
      liveIn_(graph.blocks.size()),
      lastWritten_(graph.blocks.size(), kNoIndex),
      deaths_(function_.code.size()) {
  findLiveRanges();
  std::vector<uint32_t> aliveIn(types.size(), kNoIndex);
  for (uint32_t block = 0; block < graph.blocks.size(); ++block) findDeaths(block, aliveIn);
}

/// By register, with writes before reads.
std::vector<OwnershipPlan::Mention> OwnershipPlan::findMentions() const {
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
    if (instruction.writesRegister() && isOwned(result) && std::exchange(writtenIn[result], block) != block) {
      mentions.push_back({result, false, block});
    }
  }
  std::sort(mentions.begin(), mentions.end(), [](const Mention& left, const Mention& right) {
    return std::pair(left.value, left.isRead) < std::pair(right.value, right.isRead);
  });
  return mentions;
}

void OwnershipPlan::findLiveRanges() {
  std::vector<bool> isGuard(types_.size());
  for (const Instruction& instruction : function_.code) {
    if (makesGuard(instruction)) isGuard[instruction.operands[0]] = true;
  }
  size_t steps = kStepsPerFunction + kStepsPerInstruction * function_.code.size();
  size_t stepsForGuards = kStepsForGuards + steps;

  for (Register value = 0; value < types_.size(); ++value) {
    if (graph_.uses[value].isWatched && isOwned(value)) pin(value);
  }
  const std::vector<Mention> mentions = findMentions();
  for (auto first = mentions.begin(), end = first; first != mentions.end(); first = end) {
    const Register value = first->value;
    end = std::find_if(first, mentions.end(), [value](const Mention& each) { return each.value != value; });
    if (isPinned_[value]) continue;
    steps = std::max(steps, kStepsPerRegister);
    if (traceLiveRange({first, end}, isGuard[value] ? stepsForGuards : steps)) continue;
    if (isGuard[value]) raise(AbortCode::MemoryLimit, "too many loops enclose too many branches");
    for (const uint32_t block : traced_) liveIn_[block].pop_back();
    pin(value);
  }
}

void OwnershipPlan::pin(Register value) {
  isPinned_[value] = true;
  pinned_.push_back(value);
}

/// Adds one register to the blocks that it is alive in. Returns false if it runs out of steps part way.
bool OwnershipPlan::traceLiveRange(std::span<const Mention> mentions, size_t& stepsLeft) {
  const Register value = mentions.front().value;
  traced_.clear();
  const auto reach = [&](uint32_t block) {
    if (!liveIn_[block].empty() && liveIn_[block].back() == value) return;
    liveIn_[block].push_back(value);
    traced_.push_back(block);
  };
  for (const Mention& mention : mentions) {
    if (mention.isRead) {
      reach(mention.block);
    } else {
      lastWritten_[mention.block] = value;
    }
  }
  for (size_t next = 0; next < traced_.size(); ++next) {
    const std::vector<uint32_t>& predecessors = graph_.blocks[traced_[next]].predecessors;
    if (stepsLeft <= predecessors.size()) return false;
    stepsLeft -= 1 + predecessors.size();
    for (const uint32_t predecessor : predecessors) {
      if (lastWritten_[predecessor] != value) reach(predecessor);
    }
  }
  return true;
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
    if (keeper == kNoIndex || isPinned_[keeper]) return;
    const auto place = std::lower_bound(alive.begin(), alive.end(), keeper);
    if (place == alive.end() || *place != keeper) alive.insert(place, keeper);
  });
  return alive;
}

/// `aliveIn` holds `block` for each register that is alive at the point that the backward walk has reached.
void OwnershipPlan::findDeaths(uint32_t block, std::vector<uint32_t>& aliveIn) {
  for (const Register value : liveOut(block)) aliveIn[value] = block;
  for (uint32_t index = graph_.blocks[block].end; index-- > graph_.blocks[block].begin;) {
    const Instruction& instruction = function_.code[index];
    Deaths& deaths = deaths_[index];
    const Register result = instruction.writesRegister() ? instruction.operands[0] : kNoIndex;
    if (result != kNoIndex && isOwned(result)) {
      deaths.isResultDead = std::exchange(aliveIn[result], kNoIndex) != block && !isPinned_[result];
    }
    deaths.first = static_cast<uint32_t>(dying_.size());
    forEachInput(instruction, function_.lists, [&](Register input) {
      const Register keeper = keepers_[input];
      if (keeper == kNoIndex || (isPinned_[keeper] && keeper != result)) return;
      if (std::exchange(aliveIn[keeper], block) != block) dying_.push_back(keeper);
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

std::vector<Register> OwnershipPlan::retainedParameters() const {
  std::vector<Register> retained;
  for (Register parameter = 0; parameter < routine_.type->types.size(); ++parameter) {
    if (isOwned(parameter) && !routine_.takesCount(parameter)) retained.push_back(parameter);
  }
  return retained;
}

std::vector<Register> OwnershipPlan::deadParameters() const {
  std::vector<Register> dead;
  for (Register parameter = 0; parameter < routine_.type->types.size(); ++parameter) {
    if (isOwned(parameter) && !isPinned_[parameter] &&
        !std::binary_search(liveIn_[0].begin(), liveIn_[0].end(), parameter))
      dead.push_back(parameter);
  }
  return dead;
}

}  // namespace cvm
