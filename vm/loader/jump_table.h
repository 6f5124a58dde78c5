// Finds the chains of tests that one indexed jump can replace.
//
//   switch opcode {            JumpIfNotEqual opcode, 0, @second
//   case 0: ...                ...
//   case 1: ...        second: JumpIfNotEqual opcode, 1, @third
//   case 3: ...                ...
//
// Bytecode has no instruction for this. Working from the tests serves `else if` as well as `switch`, and
// leaves every jump in a file with one target.
#pragma once

#include "vm/loader/function_plan.h"

namespace cvm {

struct JumpTable {
  Action action;
  Register subject;
  Word first;                   // The number of the first case.
  std::vector<uint32_t> cases;  // The block for each number from there on, or kNoIndex for a gap.
  uint32_t otherwise;
};

class JumpTableFinder {
 public:
  explicit JumpTableFinder(const FunctionPlan& plan) : plan_(plan), isInChain_(plan.graph.blocks.size()) {}

  /// The table for the chain that starts with the last instruction of `block`, if it is long and dense
  /// enough. Ask about blocks in order.
  std::optional<JumpTable> startingAt(uint32_t block);

 private:
  /// A test of a register against a constant.
  struct Link {
    Register subject;
    Register constant;
    int64_t number;
    uint32_t ifEqual;  // Blocks.
    uint32_t ifNot;
  };

  std::optional<Link> linkAt(uint32_t block) const;
  bool hasNothingBut(uint32_t block, const Link& link) const;
  std::vector<Link> chainFrom(uint32_t block);

  const FunctionPlan& plan_;
  std::vector<bool> isInChain_;  // Each link is looked at once, which keeps the search linear.
};

}  // namespace cvm
