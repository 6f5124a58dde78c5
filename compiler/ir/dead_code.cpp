// Walks backward, so that dropping an instruction also frees those that only fed it.

#include "compiler/ir/passes.h"
#include "compiler/ir/usage.h"

namespace cvm::ir {
namespace {

/// Every method of an attachment asks for `base`, whether or not it names it.
bool isNeededOnlyForResult(const Function& function, const Instruction& instruction) {
  return infoOf(instruction.opcode).effects == Effects::Pure || instruction.opcode == Opcode::GetBase ||
         isPlainBorrow(function, instruction);
}

/// Whether `move` only passes on the result of `producer`, which could as well be computed in its place.
bool canTakeOver(const Function& function, const std::vector<Usage>& usage, const Instruction& producer,
                 const Instruction& move) {
  const Register destination = move.operands[0];
  const Register source = move.operands[1];
  if (infoOf(producer.opcode).operands[0] != OperandKind::Out || producer.operands[0] != source) return false;
  if (usage[source].writes != 1 || usage[source].reads != 1) return false;
  return function.registers[source] == function.registers[destination];
}

}  // namespace

void removeDeadCode(Function& function) {
  std::vector<Usage> usage = usageOf(function);
  for (auto block = function.blocks.rbegin(); block != function.blocks.rend(); ++block) {
    std::vector<Instruction>& code = block->code;
    size_t kept = code.size();  // Survivors gather at the end.
    for (size_t index = code.size(); index-- > 0;) {
      Instruction instruction = code[index];
      if (isNeededOnlyForResult(function, instruction) && usage[instruction.operands[0]].reads == 0) {
        forEachInput(instruction, function.lists, [&](Register input) { --usage[input].reads; });
        continue;
      }
      if (kept < code.size() && code[kept].opcode == Opcode::Move &&
          canTakeOver(function, usage, instruction, code[kept])) {
        instruction.operands[0] = code[kept++].operands[0];
      }
      code[--kept] = instruction;
    }
    code.erase(code.begin(), code.begin() + static_cast<ptrdiff_t>(kept));
  }
}

}  // namespace cvm::ir
