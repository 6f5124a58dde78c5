// Tidies the graph of blocks.
#include "compiler/ir/passes.h"
#include "compiler/ir/usage.h"

namespace cvm::ir {
namespace {

/// Chains of jumps are followed only so far, which also ends a loop that does nothing.
constexpr int kLongestChain = 8;

bool fallsThrough(const Block& block) { return block.code.empty() || block.code.back().fallsThrough(); }

void invert(Instruction& jump) {
  switch (jump.opcode) {
    case Opcode::JumpIf: jump.opcode = Opcode::JumpIfNot; return;
    case Opcode::JumpIfNot: jump.opcode = Opcode::JumpIf; return;
    case Opcode::JumpIfNil: jump.opcode = Opcode::JumpIfNotNil; return;
    case Opcode::JumpIfNotNil: jump.opcode = Opcode::JumpIfNil; return;
    case Opcode::JumpIfEqual: jump.opcode = Opcode::JumpIfNotEqual; return;
    case Opcode::JumpIfNotEqual: jump.opcode = Opcode::JumpIfEqual; return;
    default:
      jump.opcode = jump.opcode == Opcode::JumpIfLess ? Opcode::JumpIfAtMost : Opcode::JumpIfLess;
      std::swap(jump.operands[0], jump.operands[1]);
  }
}

/// The block that control really goes on in, when it jumps to block `index`. A preheader is never skipped.
uint32_t destination(const Function& function, const std::vector<uint32_t>& indices, uint32_t index) {
  for (int step = 0; step < kLongestChain && !function.blocks[index].isPreheader; ++step) {
    const std::vector<Instruction>& code = function.blocks[index].code;
    if (code.empty() && index + 1 < function.blocks.size()) {
      ++index;
    } else if (!code.empty() && code[0].opcode == Opcode::Jump) {
      index = indices[code[0].target()];
    } else {
      break;
    }
  }
  return index;
}

void threadJumps(Function& function, const std::vector<uint32_t>& indices) {
  for (Block& block : function.blocks) {
    for (Instruction& jump : block.code) {
      if (!jump.jumps()) continue;
      const Block& target = function.blocks[destination(function, indices, indices[jump.target()])];
      jump.target() = target.label;
      if (jump.opcode == Opcode::Jump && !target.code.empty() && target.code[0].opcode == Opcode::Return)
        jump = target.code[0];
    }
  }
}

std::vector<bool> findReachedBlocks(const Function& function, const std::vector<uint32_t>& indices) {
  std::vector<bool> reached(function.blocks.size());
  std::vector<uint32_t> pending;
  const auto reach = [&](uint32_t index) {
    if (!reached[index]) pending.push_back(index);
    reached[index] = true;
  };
  for (reach(0); !pending.empty();) {
    const uint32_t index = pending.back();
    pending.pop_back();
    for (const Instruction& instruction : function.blocks[index].code) {
      if (instruction.jumps()) reach(indices[instruction.target()]);
    }
    if (fallsThrough(function.blocks[index])) reach(index + 1);
  }
  return reached;
}

void dropUnreachable(Function& function, const std::vector<uint32_t>& indices) {
  const std::vector<bool> reached = findReachedBlocks(function, indices);
  std::erase_if(function.blocks, [&](const Block& block) { return !reached[indices[block.label]]; });
}

void dropJumpsToNext(Function& function) {
  for (size_t index = 0; index + 1 < function.blocks.size(); ++index) {
    std::vector<Instruction>& code = function.blocks[index].code;
    if (code.empty() || code.back().opcode != Opcode::Jump) continue;
    const Label next = function.blocks[index + 1].label;
    Instruction* test = code.size() > 1 ? &code[code.size() - 2] : nullptr;
    if (code.back().target() == next) {
      code.pop_back();
    } else if (test != nullptr && test->jumps() && test->target() == next) {
      test->target() = code.back().target();
      invert(*test);
      code.pop_back();
    }
  }
}

/// Moves the aborts of conditions and the like to the end, so that a check which holds falls through.
void sinkFailures(Function& function) {
  std::vector<Block>& blocks = function.blocks;
  std::vector<Block> failures;
  size_t kept = 0;
  for (size_t index = 0; index < blocks.size(); ++index) {
    std::vector<Instruction>& code = blocks[index].code;
    if (kept != 0 && !fallsThrough(blocks[kept - 1]) && isSelfContainedFailure(function, code)) {
      failures.push_back(std::move(blocks[index]));
      continue;
    }
    const auto test =
        std::find_if(code.rbegin(), code.rend(), [](const Instruction& each) { return each.jumps(); });
    const bool skipsRest =
        test != code.rend() && index + 1 < blocks.size() && test->target() == blocks[index + 1].label;
    if (skipsRest && isSelfContainedFailure(function, {test.base(), code.end()})) {
      failures.push_back({function.addLabel(), {test.base(), code.end()}});
      test->target() = failures.back().label;
      invert(*test);
      code.erase(test.base(), code.end());
    }
    if (kept++ != index) blocks[kept - 1] = std::move(blocks[index]);
  }
  blocks.resize(kept);
  std::ranges::move(failures, std::back_inserter(blocks));
}

void joinBlocks(Function& function) {
  std::vector<bool> isTarget(function.labelCount);
  for (const Block& block : function.blocks) {
    for (const Instruction& instruction : block.code) {
      if (instruction.jumps()) isTarget[instruction.target()] = true;
    }
  }
  size_t last = 0;
  for (size_t index = 1; index < function.blocks.size(); ++index) {
    Block& block = function.blocks[index];
    Block& previous = function.blocks[last];
    if (isTarget[block.label]) {
      if (++last != index) function.blocks[last] = std::move(block);
    } else if (fallsThrough(previous)) {
      previous.code.insert(previous.code.end(), block.code.begin(), block.code.end());
      previous.isPreheader = block.isPreheader;
    }
  }
  function.blocks.resize(last + 1);
}

}  // namespace

// This is what is left of `if let entry = &table[key] as &Entry?` once the nil has been sent its own way:
//
//           Move      r3, r2
//           Jump      present          With the Unwrap before this jump, it is seen to give r2. Nothing then
//   absent: Constant  r3, nil          reads r3, and the optional is never made.
//           Jump      otherwise
//   present: Unwrap   r4, r3
bool raiseUnwraps(Function& function) {
  std::vector<Block>& blocks = function.blocks;
  std::vector<uint32_t> waysIn(function.labelCount);
  forEachInstruction(function, [&](const Instruction& each, uint32_t) {
    if (each.jumps()) ++waysIn[each.target()];
  });
  const std::vector<uint32_t> indices = blockIndices(function);
  bool hasRaised = false;
  for (uint32_t index = 0; index < blocks.size(); ++index) {
    std::vector<Instruction>& code = blocks[index].code;
    if (code.empty() || code.back().opcode != Opcode::Jump || waysIn[code.back().target()] != 1) continue;
    const uint32_t target = indices[code.back().target()];
    std::vector<Instruction>& later = blocks[target].code;
    if (target <= index || fallsThrough(blocks[target - 1]) || later.empty() ||
        later[0].opcode != Opcode::Unwrap)
      continue;
    code.insert(code.end() - 1, later[0]);
    later.erase(later.begin());
    hasRaised = true;
  }
  return hasRaised;
}

void emptyUnreachableBlocks(Function& function) {
  const std::vector<bool> reached = findReachedBlocks(function, blockIndices(function));
  for (size_t index = 0; index < reached.size(); ++index) {
    if (!reached[index]) function.blocks[index].code.clear();
  }
}

void simplifyControlFlow(Function& function) {
  if (function.blocks.size() == 1) return;
  const std::vector<uint32_t> indices = blockIndices(function);
  threadJumps(function, indices);
  dropUnreachable(function, indices);
  joinBlocks(function);
  sinkFailures(function);
  dropJumpsToNext(function);
  joinBlocks(function);
}

}  // namespace cvm::ir
