// Moves constants out of loops. The loader turns most into immediates, so this is only for the others.
#include <algorithm>
#include <map>

#include "compiler/ir/constant_folder.h"
#include "compiler/ir/passes.h"
#include "compiler/ir/usage.h"

namespace cvm::ir {
namespace {

/// Whether a constant in this operand costs no step of its own, provided that it is small.
bool takesImmediate(const Instruction& user, size_t operand) {
  if (isBinaryArithmetic(user.opcode)) return operand == 2 && !isSaturating(arithmeticOf(user.opcode));
  return user.jumps() || user.opcode == Opcode::Return || user.opcode == Opcode::Convert ||
         (user.opcode == Opcode::GetElement && operand == 2);
}

class Hoisting {
 public:
  Hoisting(Function& function, const ConstantFolder& folder)
      : function_(function),
        folder_(folder),
        usage_(usageOf(function)),
        immediateReads_(usage_.size()),
        replacements_(usage_.size(), kNoRegister) {
    forEachInstruction(function, [this](const Instruction& each, uint32_t) {
      for (size_t index = 0; index < kMaxOperands; ++index) {
        const bool isInput = infoOf(each.opcode).operands[index] == OperandKind::In;
        if (isInput && takesImmediate(each, index)) ++immediateReads_[each.operands[index]];
      }
    });
  }

  void hoistFrom(std::span<Block> loop, Block& preheader) {
    // By the type of the register too: one nil fits every optional.
    std::map<std::pair<uint32_t, const Type*>, Register> hoisted;
    for (Block& block : loop) {
      std::erase_if(block.code, [&](const Instruction& instruction) {
        const Register result = instruction.operands[0];
        if (instruction.opcode != Opcode::Constant || usage_[result].writes != 1) return false;
        if (function_.registers[result]->form == Form::Boxed) return false;
        if (immediateReads_[result] == usage_[result].reads && folder_.isSmallScalar(instruction.operands[1]))
          return false;
        const auto [found, isNew] =
            hoisted.try_emplace({instruction.operands[1], function_.registers[result]}, result);
        if (isNew) preheader.code.push_back(instruction);
        replacements_[result] = found->second;
        return true;
      });
    }
  }

  void replaceDuplicates() {
    for (Block& block : function_.blocks) {
      for (Instruction& instruction : block.code) {
        forEachInput(instruction, function_.lists, [this](Register& input) {
          if (replacements_[input] != kNoRegister) input = replacements_[input];
        });
      }
    }
  }

 private:
  Function& function_;
  const ConstantFolder& folder_;
  std::vector<Usage> usage_;
  std::vector<uint32_t> immediateReads_;
  std::vector<Register> replacements_;
};

}  // namespace

void hoistConstants(Function& function, const ConstantFolder& folder) {
  std::vector<Block>& blocks = function.blocks;
  if (std::none_of(blocks.begin(), blocks.end(), [](const Block& block) { return block.isPreheader; }))
    return;
  const std::vector<uint32_t> ends = loopEnds(function);
  Hoisting hoisting(function, folder);
  for (size_t top = 1; top < blocks.size(); ++top) {
    Block& preheader = blocks[top - 1];
    if (ends[top] == kNoIndex || !preheader.isPreheader) continue;
    if (!preheader.code.empty() && !preheader.code.back().fallsThrough()) continue;
    // The last block goes on past the jump back, but all of it is reached through the preheader.
    hoisting.hoistFrom(std::span(blocks).subspan(top, ends[top] + 1 - top), preheader);
    top = ends[top];
  }
  hoisting.replaceDuplicates();
}

}  // namespace cvm::ir
