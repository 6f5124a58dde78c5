// A Transfer differs from a Move only when its operand is anchored (runtime/ownership.h). It is not needed
// if the operand cannot be, or if the copy is only read, and is dead before anything could change the
// original.
#include <algorithm>

#include "compiler/ir/passes.h"
#include "compiler/ir/usage.h"
#include "compiler/ir/value_kinds.h"

namespace cvm::ir {
namespace {

bool makesAlias(Opcode opcode) {
  return opcode == Opcode::Move || opcode == Opcode::Convert || opcode == Opcode::Wrap ||
         opcode == Opcode::Unwrap || opcode == Opcode::TryCast || opcode == Opcode::ForceCast;
}

/// Whether the result is new, or has just been transferred.
bool givesUnanchored(Opcode opcode) {
  switch (opcode) {
    case Opcode::Constant:
    case Opcode::Transfer:
    case Opcode::Clone:
    case Opcode::Unique:
    case Opcode::Call:
    case Opcode::CallMethod:
    case Opcode::CallValue:
    case Opcode::CallBuiltin:
    case Opcode::New:
    case Opcode::Construct:
    case Opcode::JoinArrays:
    case Opcode::RemoveElement:
    case Opcode::RemoveFirst:
    case Opcode::RemoveLast:
    case Opcode::NewArray:
    case Opcode::NewArrayLike:
    case Opcode::NewDictionary:
    case Opcode::InsertEntry:
    case Opcode::RemoveEntry: return true;
    default: return false;
  }
}

/// Whether the instruction only looks inside its inputs.
bool onlyInspects(Opcode opcode) {
  switch (opcode) {
    case Opcode::GetField:
    case Opcode::GetElement:
    case Opcode::GetEntry:
    case Opcode::HasEntry:
    case Opcode::ArrayLength:
    case Opcode::DictionaryLength:
    case Opcode::GetType:
    case Opcode::IsInstance:
    case Opcode::JumpIfNil:
    case Opcode::JumpIfNotNil: return true;
    default: return false;
  }
}

class TransferElision {
 public:
  explicit TransferElision(Function& function) : function_(function), groups_(function.registers.size()) {
    for (Register each = 0; each < groups_.size(); ++each) groups_[each].leader = each;
  }

  void run() {
    forEachInstruction(function_, [this](const Instruction& instruction, uint32_t) {
      if (makesAlias(instruction.opcode))
        groupOf(instruction.operands[0]).leader = groupOf(instruction.operands[1]).leader;
    });
    if (function_.isMethod) groupOf(0).mayBeAnchored = true;
    for (Register parameter = 0; parameter < function_.parameterCount(); ++parameter) {
      ++groupOf(parameter).sources;
      groupOf(parameter).mayBeDead = true;
    }
    forEachInstruction(
        function_, [this](const Instruction& instruction, uint32_t number) { observe(instruction, number); });
    countHazards();
    forEachInstruction(function_, [this](Instruction& instruction, uint32_t number) {
      if (instruction.opcode == Opcode::Transfer && isNeedless(instruction, number))
        instruction.opcode = Opcode::Move;
    });
  }

 private:
  /// Registers that may be aliases of one another.
  struct Group {
    Register leader;
    uint32_t sources = 0;
    uint32_t lastRead = 0;
    uint32_t firstSource = 0;
    uint32_t lastSource = 0;
    bool mayBeAnchored = false;
    bool mayBeDead = false;
    bool escapes = false;  // It is used for more than looking inside it.
  };

  Group& groupOf(Register value) {
    while (groups_[value].leader != value)
      value = groups_[value].leader = groups_[groups_[value].leader].leader;
    return groups_[value];
  }

  void observe(const Instruction& instruction, uint32_t number) {
    const Opcode opcode = instruction.opcode;
    const bool isInspection = makesAlias(opcode) || onlyInspects(opcode);
    forEachInput(instruction, function_.lists, [&](Register input) {
      groupOf(input).lastRead = number;
      groupOf(input).escapes |= !isInspection;
    });
    if (instruction.writesRegister() && !makesAlias(opcode)) {
      Group& result = groupOf(instruction.operands[0]);
      if (result.sources++ == 0) result.firstSource = number;
      result.lastSource = number;
      result.mayBeDead |= opcode != Opcode::Constant && !isPlainBorrow(function_, instruction);
      result.mayBeAnchored |= !givesUnanchored(opcode);
      if (onlyInspects(opcode) && mayBeStructContainer(function_.registers[instruction.operands[0]])) {
        parts_.push_back({instruction.operands[0], instruction.operands[1]});
      }
    }
    if (opcode == Opcode::Borrow || opcode == Opcode::BorrowInner || opcode == Opcode::BorrowMember) {
      groupOf(instruction.operands[1]).mayBeAnchored = true;
    } else if (opcode == Opcode::Call || opcode == Opcode::CallMethod) {
      const auto arguments = listAt(function_.lists, instruction.operands[2]);
      if (!arguments.empty()) groupOf(arguments[0]).mayBeAnchored = true;  // It may be a receiver.
    }
  }

  bool mayMoveResource(const Instruction& instruction) const {
    const Effects effects = infoOf(instruction.opcode).effects;
    if (effects == Effects::Calls) return true;
    if (effects != Effects::Writes || !instruction.writesRegister())
      return instruction.opcode == Opcode::Detach;
    const Type* result = function_.registers[instruction.operands[0]];
    return isResource(result) || withoutOptionals(result)->is(TypeKind::Any);
  }

  /// Counts, up to each instruction, those that may change a container or move a resource, and the loops that
  /// begin.
  void countHazards() {
    for (size_t index = parts_.size(); index-- > 0;) {
      const Group part = groupOf(parts_[index].first);
      Group& whole = groupOf(parts_[index].second);
      whole.lastRead = std::max(whole.lastRead, part.lastRead);
      whole.escapes |= part.escapes;
    }
    const std::vector<uint32_t> ends = loopEnds(function_);
    hazards_.push_back(0);
    moves_.push_back(0);
    uint32_t count = 0;
    uint32_t moves = 0;
    for (size_t index = 0; index < function_.blocks.size(); ++index) {
      if (ends[index] != kNoIndex) {
        ++count;
        ++moves;
      }
      for (const Instruction& instruction : function_.blocks[index].code) {
        const Effects effects = infoOf(instruction.opcode).effects;
        const bool copies = instruction.opcode == Opcode::Transfer || instruction.opcode == Opcode::Clone;
        if ((effects == Effects::Writes && !copies) || effects == Effects::Calls) ++count;
        hazards_.push_back(count);
        if (mayMoveResource(instruction)) ++moves;
        moves_.push_back(moves);
      }
    }
  }

  /// Whether a reference cannot have died yet: it was taken, or is nil, and nothing has moved since.
  bool isJustTaken(const Group& reference, uint32_t number) const {
    return !reference.mayBeDead && reference.lastSource < number &&
           moves_[number] == moves_[reference.firstSource];
  }

  bool isNeedless(const Instruction& transfer, uint32_t number) {
    const Type* type = function_.registers[transfer.operands[1]];
    if (isReferenceType(type)) return isJustTaken(groupOf(transfer.operands[1]), number);
    if (!isContainerType(type)) return false;  // It may be a dead reference.
    if (!groupOf(transfer.operands[1]).mayBeAnchored) return true;
    const Group& copy = groupOf(transfer.operands[0]);
    return !isResource(type) && !copy.escapes && copy.sources == 1 &&
           hazards_[std::max(copy.lastRead, number)] == hazards_[number];
  }

  Function& function_;
  std::vector<Group> groups_;
  std::vector<std::pair<Register, Register>> parts_;  // A container, and the one that it was read from.
  std::vector<uint32_t> hazards_;
  std::vector<uint32_t> moves_;
};

}  // namespace

void elideTransfers(Function& function) {
  if (contains(function, Opcode::Transfer)) TransferElision(function).run();
}

}  // namespace cvm::ir
