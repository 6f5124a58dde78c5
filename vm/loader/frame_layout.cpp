#include "vm/loader/frame_layout.h"

#include <algorithm>

namespace cvm {
namespace {

bool pushesFrame(Opcode opcode) {
  return opcode == Opcode::Call || opcode == Opcode::CallMethod || opcode == Opcode::CallValue;
}

}  // namespace

FrameLayout::FrameLayout(const Routine& routine, const FlowGraph& graph, const OwnershipPlan& plan)
    : slots(graph.uses.size(), kNoIndex), closure(static_cast<uint32_t>(routine.type->types.size())) {
  const Function& function = *routine.function;
  std::vector<bool> isKeeper(slots.size());
  for (Register each = 0; each < slots.size(); ++each) {
    if (plan.keeperOf(each) != kNoIndex && plan.keeperOf(each) != each) isKeeper[plan.keeperOf(each)] = true;
  }
  const auto isShortLived = [&](Register each) { return graph.uses[each].isLocal && !isKeeper[each]; };

  std::vector<uint32_t> argumentNumbers(slots.size(), kNoIndex);
  size_t mostArguments = 0;
  for (uint32_t index = 0, previousCall = 0; index < function.code.size(); ++index) {
    if (!pushesFrame(function.code[index].opcode)) continue;
    const auto arguments = listAt(function.lists, function.code[index].operands[2]);
    mostArguments = std::max(mostArguments, arguments.size());
    for (uint32_t number = 0; number < arguments.size(); ++number) {
      const FlowGraph::Use& use = graph.uses[arguments[number]];
      if (isShortLived(arguments[number]) && use.reads == 1 && use.lastWrite >= previousCall)
        argumentNumbers[arguments[number]] = number;
    }
    previousCall = index;
  }

  uint32_t count = closure + 1;
  for (Register parameter = 0; parameter < closure; ++parameter) slots[parameter] = parameter;
  std::vector<uint32_t> vacant;
  std::vector<bool> isVacated(slots.size());
  for (uint32_t index = 0; index < function.code.size(); ++index) {
    const Instruction& instruction = function.code[index];
    const auto vacate = [&](Register each) {
      if (!isShortLived(each) || slots[each] == kNoIndex || graph.uses[each].lastRead > index ||
          isVacated[each])
        return;
      isVacated[each] = true;
      vacant.push_back(slots[each]);
    };
    // The result's slot is taken first, since inputs are released after it is written.
    const Register result = instruction.operands[0];
    if (instruction.writesRegister() && slots[result] == kNoIndex && argumentNumbers[result] == kNoIndex) {
      const bool reuses = isShortLived(result) && !vacant.empty();
      slots[result] = reuses ? vacant.back() : count++;
      if (reuses) vacant.pop_back();
    }
    forEachInput(instruction, function.lists, vacate);
    if (instruction.writesRegister()) vacate(result);
  }

  spare = count;
  callee = spare + 1 + kFrameHeaderSize;
  size = callee + static_cast<uint32_t>(mostArguments) + 1;
  for (Register each = 0; each < slots.size(); ++each) {
    if (argumentNumbers[each] != kNoIndex) slots[each] = callee + argumentNumbers[each];
  }
}

}  // namespace cvm
