// A container that this function made, and has not yet let anything else see, is unique without being asked:
//
//   let squares: [Int] = []
//   while ... { squares.append(n * n) }      // No `Unique` is needed here,
//   return squares                           // since it gets out only afterwards.
#include "compiler/ir/passes.h"
#include "compiler/ir/usage.h"

namespace cvm::ir {
namespace {

bool makesContainer(Opcode opcode) {
  return opcode == Opcode::NewArray || opcode == Opcode::NewDictionary || opcode == Opcode::Construct;
}

/// The operand that is a container which the instruction reads or changes, and keeps no hold of.
const Register* containerOf(const Instruction& instruction) {
  switch (instruction.opcode) {
    case Opcode::Unique:
    case Opcode::SetField:
    case Opcode::SetElement:
    case Opcode::SetEntry:
    case Opcode::Append:
    case Opcode::InsertElement: return instruction.operands.data();
    case Opcode::GetField:
    case Opcode::GetFieldUnique:
    case Opcode::ArrayLength:
    case Opcode::GetElement:
    case Opcode::GetElementUnique:
    case Opcode::RemoveElement:
    case Opcode::RemoveFirst:
    case Opcode::RemoveLast:
    case Opcode::DictionaryLength:
    case Opcode::GetEntry:
    case Opcode::GetEntryUnique:
    case Opcode::HasEntry:
    case Opcode::InsertEntry:
    case Opcode::RemoveEntry: return &instruction.operands[1];
    default: return nullptr;
  }
}

/// By block: the first block of the outermost loop that it is in, or itself.
std::vector<uint32_t> outermostLoops(const Function& function) {
  const std::vector<uint32_t> ends = loopEnds(function);
  std::vector<uint32_t> starts(ends.size());
  for (uint32_t index = 0, start = 0, end = 0; index < ends.size(); ++index) {
    if (index > end) start = index;
    if (ends[index] != kNoIndex) end = std::max(end, ends[index]);
    starts[index] = start;
  }
  return starts;
}

}  // namespace

void elideUniqueness(Function& function) {
  if (!contains(function, Opcode::Unique)) return;
  const std::vector<uint32_t> loops = outermostLoops(function);
  const std::vector<uint32_t> ends = loopEnds(function);
  // By register: the first instruction that may run after it has been shared. In a loop, that is the loop's
  // first.
  std::vector<uint32_t> sharedFrom(function.registers.size(), kNoIndex);
  std::fill_n(sharedFrom.begin(), function.parameterCount(), 0);
  std::vector<uint32_t> firstNumbers;
  uint32_t number = 0;
  for (uint32_t index = 0; index < function.blocks.size(); ++index) {
    firstNumbers.push_back(number + 1);
    for (const Instruction& each : function.blocks[index].code) {
      ++number;
      const uint32_t from = ends[loops[index]] != kNoIndex ? firstNumbers[loops[index]] : number;
      const auto share = [&](Register value) { sharedFrom[value] = std::min(sharedFrom[value], from); };
      forEachInput(each, function.lists, [&](const Register& input) {
        if (&input != containerOf(each)) share(input);
      });
      if (infoOf(each.opcode).operands[0] == OperandKind::Out && !makesContainer(each.opcode))
        share(each.operands[0]);
    }
  }
  number = 0;
  for (Block& block : function.blocks) {
    std::erase_if(block.code, [&](const Instruction& each) {
      return ++number < (each.opcode == Opcode::Unique ? sharedFrom[each.operands[0]] : 0);
    });
  }
}

}  // namespace cvm::ir
