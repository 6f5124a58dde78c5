// The basic blocks of a function that control can reach, and which of them dominate which.
#pragma once

#include "vm/bytecode/module.h"

namespace cvm {

struct DominatedBlock {
  uint32_t begin = 0;  // Its instructions.
  uint32_t end = 0;
  uint32_t parent = 0;      // Its immediate dominator. The entry is its own.
  uint32_t subtreeEnd = 0;  // It dominates exactly the blocks from itself up to this one.
  std::vector<uint32_t> predecessors;
};

/// The blocks in a preorder of the dominator tree in which each comes after the predecessors that do not
/// close a loop. Takes O(n log n) time. The function's jumps must be in range, and it must not run past its
/// end.
std::vector<DominatedBlock> dominatorTree(const Function& function);

}  // namespace cvm
