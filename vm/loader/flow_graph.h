// A verified function's basic blocks, and where each of its registers is used.
#pragma once

#include <vector>

#include "vm/bytecode/module.h"

namespace cvm {

struct FlowGraph {
  struct Block {
    uint32_t begin;
    uint32_t end;
    uint32_t taken = kNoIndex;  // The block that the last instruction may jump to.
    uint32_t next = kNoIndex;   // The block that it may fall into.
    std::vector<uint32_t> predecessors;
    bool isJumpTarget = false;
    bool isReachable = false;
  };

  /// Positions are those of instructions.
  struct Use {
    uint32_t writes = 0;  // A parameter has one that is at no position.
    uint32_t reads = 0;
    uint32_t lastWrite = 0;
    uint32_t lastRead = 0;
    bool isParameter = false;
    bool isLocal = false;  // Written once, and read only later in the same block.
    /// A debugger may read it at any step, so it is never borrowed, released early or given a shared slot.
    bool isWatched = false;
  };

  FlowGraph(const Function& function, size_t parameterCount);

  std::vector<Block> blocks;
  std::vector<uint32_t> blockAt;  // By instruction.
  std::vector<Use> uses;          // By register.
  /// Every block can be reached without jumping back. Then a register's only write comes before its reads,
  /// and to get from one to the other is to stay between them or in a loop that starts there.
  bool isInOrder = true;
};

}  // namespace cvm
