// A local starts after the first write of its register, and lasts for as long as the code stays within its
// scope in the source. That serves a listing. A debugger must never read a register that has not been
// written, so for it the ranges come from labels.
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

std::vector<Local> exactLocals(const ir::Function& source, const Function& emitted,
                               std::span<const Register> numbers, std::span<const uint32_t> addresses) {
  std::vector<Local> locals;
  for (const ir::Variable& variable : source.variables) {
    const uint32_t begin = addresses[variable.begin];
    const auto end =
        variable.end != kNoIndex ? addresses[variable.end] : static_cast<uint32_t>(emitted.code.size());
    if (begin == end || numbers[variable.home] == kNoIndex) continue;
    Local::Details details = variable.details;
    if (details.moved != kNoIndex) details.moved = numbers[details.moved];
    locals.push_back({std::string(variable.name), numbers[variable.home], begin, end, details});
  }
  return locals;
}

}  // namespace cvm
