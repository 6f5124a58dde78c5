// Moves constants out of loops. The loader turns most into immediates; this is for those that it cannot.
#include <algorithm>
#include <unordered_map>

#include "compiler/ir/passes.h"
#include "compiler/ir/usage.h"

namespace cvm::ir {
namespace {

class Hoisting {
 public:
  explicit Hoisting(Function& function)
      : function_(function), usage_(usageOf(function)), replacements_(usage_.size(), kNoRegister) {}

  void hoistFrom(std::span<Block> loop, Block& preheader) {
    std::unordered_map<uint32_t, Register> hoisted;
    for (Block& block : loop) {
      std::erase_if(block.code, [&](const Instruction& instruction) {
        const Register result = instruction.operands[0];
        if (instruction.opcode != Opcode::Constant || usage_[result].writes != 1) return false;
        if (function_.registers[result]->form == Form::Boxed) return false;
        const auto [found, isNew] = hoisted.try_emplace(instruction.operands[1], result);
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
  std::vector<Usage> usage_;
  std::vector<Register> replacements_;
};

}  // namespace

void hoistConstants(Function& function) {
  std::vector<Block>& blocks = function.blocks;
  if (std::none_of(blocks.begin(), blocks.end(), [](const Block& block) { return block.isPreheader; }))
    return;
  const std::vector<uint32_t> ends = loopEnds(function);
  Hoisting hoisting(function);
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
