// How often and where each register of a function is written and read.
//
// Instructions are numbered from 1 in the order of the blocks. Every instruction can be reached by going only
// forward, so a register that is not written after some point keeps its value wherever that point dominates.
#pragma once

#include "compiler/ir/ir.h"

namespace cvm::ir {

struct Usage {
  uint32_t writes = 0;  // A parameter has been written once, at 0.
  uint32_t reads = 0;
  uint32_t lastWrite = 0;
  uint32_t lastRead = 0;
};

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

}  // namespace cvm::ir
