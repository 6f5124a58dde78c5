// A local starts after the first write of its register, and lasts for as long as the code stays within its
// scope in the source. That is exact without the optimiser, which keeps code in the order of the source.
#include "compiler/emit/locals.h"

#include <queue>
#include <utility>

namespace cvm {
namespace {

/// Where in the function's own text an instruction is: for inlined code, at the outermost call.
const CodePosition& ownPosition(const Instruction& instruction, const ir::Pools& pools) {
  const CodePosition* position = &pools.positionAt(instruction.position);
  while (position->caller != kNoIndex) position = &pools.positionAt(position->caller);
  return *position;
}

}  // namespace

std::vector<Local> findLocals(const ir::Function& source, const Function& emitted,
                              std::span<const Register> numbers, const ir::Pools& pools) {
  std::vector<const ir::Variable*> unseen(emitted.registers.size());
  for (const ir::Variable& variable : source.variables) {
    if (numbers[variable.home] != kNoIndex) unseen[numbers[variable.home]] = &variable;
  }
  std::vector<Local> locals;
  using Open = std::pair<std::pair<uint32_t, uint32_t>, size_t>;  // The end of a scope, and its local.
  std::priority_queue<Open, std::vector<Open>, std::greater<>> open;
  uint32_t ownSource = 0;
  const auto begin = [&](Register home, uint32_t index) {
    const ir::Variable* variable = std::exchange(unseen[home], nullptr);
    if (variable == nullptr) return;
    ownSource = variable->source;
    open.emplace(variable->scopeEnd, locals.size());
    locals.push_back({std::string(variable->name), home, index, static_cast<uint32_t>(emitted.code.size())});
  };
  for (Register parameter = 0; parameter < source.parameterCount(); ++parameter) begin(parameter, 0);
  for (uint32_t index = 0; index < emitted.code.size(); ++index) {
    const Instruction& instruction = emitted.code[index];
    const CodePosition& position = ownPosition(instruction, pools);
    const auto isOver = [&](const Open& scope) {
      return scope.first <= std::pair(position.line, position.column);
    };
    for (; position.source == ownSource && !open.empty() && isOver(open.top()); open.pop())
      locals[open.top().second].end = index;
    if (instruction.writesRegister()) begin(instruction.operands[0], index + 1);
  }
  return locals;
}

}  // namespace cvm
