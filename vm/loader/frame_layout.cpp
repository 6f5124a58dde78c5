// One forward walk hands out slots, and takes back those of short-lived registers at their last read.
#include "vm/loader/frame_layout.h"

#include <algorithm>

namespace cvm {
namespace {

/// By register: whether it lives within one block, and keeps nothing else alive.
std::vector<bool> findShortLived(const FlowGraph& graph, const OwnershipPlan& plan) {
  std::vector<bool> isShortLived(graph.uses.size());
  for (Register each = 0; each < graph.uses.size(); ++each)
    isShortLived[each] = graph.uses[each].isLocal && !graph.uses[each].isWatched;
  for (Register each = 0; each < graph.uses.size(); ++each) {
    const Register keeper = plan.keeperOf(each);
    if (keeper != kNoIndex && keeper != each) isShortLived[keeper] = false;
  }
  return isShortLived;
}

/// The registers that can be computed where the next call expects them.
struct Arguments {
  template <class MustOutliveCall>
  Arguments(const Function& function, const FlowGraph& graph, const std::vector<bool>& isShortLived,
            MustOutliveCall mustOutliveCall)
      : numbers(graph.uses.size(), kNoIndex) {
    for (uint32_t index = 0, previousCall = 0; index < function.code.size(); ++index) {
      if (!pushesFrame(function.code[index].opcode)) continue;
      const auto list = listAt(function.lists, function.code[index].operands[2]);
      most = std::max(most, static_cast<uint32_t>(list.size()));
      for (uint32_t number = 0; number < list.size(); ++number) {
        const FlowGraph::Use& use = graph.uses[list[number]];
        const bool isOnlyForCall =
            isShortLived[list[number]] && use.reads == 1 && use.lastWrite >= previousCall;
        if (isOnlyForCall && !mustOutliveCall(function.code[index], number)) numbers[list[number]] = number;
      }
      previousCall = index;
    }
  }

  std::vector<uint32_t> numbers;  // By register: which argument it is, or kNoIndex.
  uint32_t most = 0;              // That any call passes.
};

}  // namespace

FrameLayout::FrameLayout(const Routine& routine, const FlowGraph& graph, std::span<const Type* const> types,
                         const OwnershipPlan& plan)
    : slots(graph.uses.size(), kNoIndex), closure(static_cast<uint32_t>(routine.type->types.size())) {
  const Function& function = *routine.function;
  const std::vector<bool> isShortLived = findShortLived(graph, plan);
  // An argument that is lent is released after the call, by when the callee has used its frame for other
  // things.
  const auto mustOutliveCall = [&](const Instruction& call, size_t index) {
    const Register argument = listAt(function.lists, call.operands[2])[index];
    return plan.isOwned(argument) && !passingOf(routine, types, call, index).handsOnCount;
  };
  const Arguments arguments(function, graph, isShortLived, mustOutliveCall);

  uint32_t count = closure + 1;
  for (Register parameter = 0; parameter < closure; ++parameter) slots[parameter] = parameter;
  std::vector<uint32_t> vacant;
  std::vector<bool> isVacated(slots.size());
  for (uint32_t index = 0; index < function.code.size(); ++index) {
    const Instruction& instruction = function.code[index];
    const auto vacate = [&](Register each) {
      if (!isShortLived[each] || slots[each] == kNoIndex || graph.uses[each].lastRead > index ||
          isVacated[each])
        return;
      isVacated[each] = true;
      vacant.push_back(slots[each]);
    };
    // The result's slot is taken first, since inputs are released after it is written.
    const Register result = instruction.operands[0];
    if (instruction.writesRegister() && slots[result] == kNoIndex && arguments.numbers[result] == kNoIndex) {
      const bool reuses = isShortLived[result] && !vacant.empty();
      slots[result] = reuses ? vacant.back() : count++;
      if (reuses) vacant.pop_back();
    }
    forEachInput(instruction, function.lists, vacate);
    if (instruction.writesRegister()) vacate(result);
  }

  spare = count;
  secondSpare = spare + 1;
  callee = secondSpare + 1 + kFrameHeaderSize;
  size = callee + arguments.most + 1;
  for (Register each = 0; each < slots.size(); ++each) {
    if (arguments.numbers[each] != kNoIndex) slots[each] = callee + arguments.numbers[each];
  }
}

}  // namespace cvm
