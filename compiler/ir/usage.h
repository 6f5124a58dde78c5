// How often and where each register of a function is written and read.
//
// Instructions are numbered from 1 in the order of the blocks. Every instruction can be reached by going only
// forward, so a register that is not written after some point keeps its value wherever that point dominates.
#pragma once

#include <algorithm>

#include "compiler/ir/ir.h"

namespace cvm::ir {

struct Usage {
  uint32_t writes = 0;  // A parameter has been written once, at 0.
  uint32_t reads = 0;
  uint32_t lastWrite = 0;
  uint32_t lastRead = 0;
};

/// Calls `visit` with each instruction and its number.
template <class AnyFunction, class Visit>
void forEachInstruction(AnyFunction& function, Visit visit) {
  uint32_t number = 0;
  for (auto& block : function.blocks) {
    for (auto& instruction : block.code) visit(instruction, ++number);
  }
}

inline bool contains(const Function& function, Opcode opcode) {
  return std::ranges::any_of(function.blocks, [opcode](const Block& block) {
    return std::ranges::find(block.code, opcode, &Instruction::opcode) != block.code.end();
  });
}

/// Whether `code` is a few instructions that end in an abort, and read nothing that they have not written.
inline bool isSelfContainedFailure(const Function& function, std::span<const Instruction> code) {
  constexpr size_t kLongest = 4;
  bool isContained = !code.empty() && code.size() <= kLongest && code.back().opcode == Opcode::Fail;
  for (size_t index = 0; isContained && index < code.size(); ++index) {
    isContained = !code[index].jumps();
    forEachInput(code[index], function.lists, [&](Register input) {
      const auto writes = [input](const Instruction& each) {
        return each.writesRegister() && each.operands[0] == input;
      };
      isContained = isContained && std::ranges::any_of(code.first(index), writes);
    });
  }
  return isContained;
}

inline std::vector<Usage> usageOf(const Function& function) {
  std::vector<Usage> usage(function.registers.size());
  for (size_t parameter = 0; parameter < function.parameterCount(); ++parameter) usage[parameter].writes = 1;
  uint32_t number = 0;
  for (const Block& block : function.blocks) {
    for (const Instruction& instruction : block.code) {
      ++number;
      forEachInput(instruction, function.lists, [&](Register input) {
        ++usage[input].reads;
        usage[input].lastRead = number;
      });
      if (!instruction.writesRegister()) continue;
      ++usage[instruction.operands[0]].writes;
      usage[instruction.operands[0]].lastWrite = number;
    }
  }
  return usage;
}

/// The position in `function.blocks` of each label.
inline std::vector<uint32_t> blockIndices(const Function& function) {
  std::vector<uint32_t> indices(function.labelCount, kNoIndex);
  for (uint32_t index = 0; index < function.blocks.size(); ++index)
    indices[function.blocks[index].label] = index;
  return indices;
}

/// For each block that starts a loop, the last block that jumps back to it; `kNoIndex` for the others.
inline std::vector<uint32_t> loopEnds(const Function& function) {
  const std::vector<uint32_t> indices = blockIndices(function);
  std::vector<uint32_t> ends(function.blocks.size(), kNoIndex);
  for (uint32_t index = 0; index < function.blocks.size(); ++index) {
    for (const Instruction& instruction : function.blocks[index].code) {
      if (instruction.jumps() && indices[instruction.target()] <= index)
        ends[indices[instruction.target()]] = index;
    }
  }
  return ends;
}

/// The number of the first instruction of each loop, in order.
inline std::vector<uint32_t> firstInstructionsOfLoops(const Function& function) {
  const std::vector<uint32_t> ends = loopEnds(function);
  std::vector<uint32_t> numbers;
  for (uint32_t index = 0, number = 1; index < ends.size(); number += function.blocks[index++].code.size()) {
    if (ends[index] != kNoIndex) numbers.push_back(number);
  }
  return numbers;
}

}  // namespace cvm::ir
