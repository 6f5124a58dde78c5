// The intermediate representation: bytecode instructions on unlimited typed registers, in blocks.
//
// A block has one entry, at its label, and may jump out anywhere; unless it ends in an instruction that never
// goes on, it falls into the next block. A Target operand is a label. The IR is not in SSA form, but most
// registers are written once, and since no register is read before it is written, that one write dominates
// all of its reads. The passes rely on this.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "vm/bytecode/module.h"

namespace cvm::ir {

using Label = uint32_t;

constexpr Register kNoRegister = kNoIndex;

struct Block {
  Label label;
  std::vector<Instruction> code;
  bool isPreheader = false;  // The only way into the loop that starts at the next block.
};

/// A named register. Its scope is a stretch of source, since instructions come and go.
struct Variable {
  std::string_view name;
  Register home;
  uint32_t source;
  std::pair<uint32_t, uint32_t> scopeEnd;  // A line and a column.
  // Only in a debugged function, whose blocks stay as they were lowered.
  Label begin = kNoIndex;
  Label end = kNoIndex;  // None if it lasts as long as the function.
  Local::Details details;
};

struct Function {
  std::string name;
  std::string location;  // Set if another module defines it; then it has no blocks.
  const Type* type = nullptr;
  bool isClosure = false;
  bool isMethod = false;  // Its first parameter is an alias of the receiver, not a copy.
  bool isDebugged = false;
  std::vector<const Type*> captures;
  std::vector<const Type*> registers;
  std::vector<Block> blocks;
  std::vector<Register> lists;
  std::vector<Variable> variables;
  std::vector<std::string> labels;
  Label labelCount = 0;

  size_t parameterCount() const { return type->types.size(); }

  Register addRegister(const Type* registerType) {
    registers.push_back(registerType);
    return static_cast<Register>(registers.size() - 1);
  }

  Label addLabel() { return labelCount++; }

  /// Gives a List operand.
  uint32_t addList(std::span<const Register> members) {
    const auto position = static_cast<uint32_t>(lists.size());
    lists.push_back(static_cast<Register>(members.size()));
    lists.insert(lists.end(), members.begin(), members.end());
    return position;
  }

  size_t instructionCount() const {
    size_t count = 0;
    for (const Block& block : blocks) count += block.code.size();
    return count;
  }
};

}  // namespace cvm::ir
