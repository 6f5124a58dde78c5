// Removes the references that nothing can tell from direct access. Inlining leaves many:
//
//   self.entryOf(key).setNext(other)      where `entryOf` gives `&self.entries[key]`
//
// takes a reference, follows it at once, and stores one field. Following it can give the container that it
// was just taken to, and the reference and all its parents are then unused.
//
// A reference makes a difference only to an *observer*: an instruction that copies or moves a container,
// makes one unique, or runs code that might. Nothing is carried past one, or into another block.
#include "compiler/ir/passes.h"
#include "compiler/ir/usage.h"
#include "compiler/ir/value_kinds.h"

namespace cvm::ir {
namespace {

bool isObserver(const Function& function, const Instruction& instruction) {
  switch (instruction.opcode) {
    case Opcode::Borrow:
    case Opcode::BorrowInner:
    case Opcode::BorrowMember:
    case Opcode::SetField:
    case Opcode::SetElement:
    case Opcode::SetEntry:
    case Opcode::SetCell:
    case Opcode::SetGlobal:
    case Opcode::Append:
    case Opcode::InsertElement: return false;
    case Opcode::Transfer: return !isReferenceType(function.registers[instruction.operands[1]]);
    // These may copy the elements of a container, to take entitlements away or to join them.
    case Opcode::Convert:
    case Opcode::TryCast:
    case Opcode::ForceCast: return mayBeStructContainer(function.registers[instruction.operands[1]]);
    case Opcode::JoinArrays: return true;
    default: {
      const Effects effects = infoOf(instruction.opcode).effects;
      return effects == Effects::Writes || effects == Effects::Calls;
    }
  }
}

class ReferenceForwarding {
 public:
  explicit ReferenceForwarding(Function& function) : function_(function), known_(function.registers.size()) {}

  bool run() {
    uint32_t number = 0;
    for (Block& block : function_.blocks) {
      observedAt_ = number;
      size_t kept = 0;
      for (Instruction& instruction : block.code) {
        if (visit(instruction, ++number)) block.code[kept++] = instruction;
      }
      hasChanged_ |= kept != block.code.size();
      block.code.resize(kept);
    }
    return hasChanged_;
  }

 private:
  /// About a register.
  struct Knowledge {
    uint32_t writtenAt = 0;
    /// Of a reference: where it was last seen to be alive, and the register that then held its target.
    uint32_t checkedAt = 0;
    Register target = kNoRegister;
    uint32_t takenAt = 0;  // Where it was taken, if that is how it was written.
  };

  const Type* typeOf(Register value) const { return function_.registers[value]; }

  bool isAlive(Register reference) const { return known_[reference].checkedAt > observedAt_; }

  /// A `Borrow` names no parent. If it is of an inlined `self`, it counts on finding the anchor that the
  /// caller took, with the whole path above it.
  bool isUnobserved(Register reference) const {
    return known_[reference].takenAt > observedAt_ && known_[reference].takenAt >= rootedAt_;
  }

  /// A register that holds the target of `reference`, and can be moved to one of `type`; or kNoRegister.
  Register targetOf(Register reference, const Type* type) const {
    const Knowledge& known = known_[reference];
    const bool isKnown = isAlive(reference) && known.target != kNoRegister &&
                         known_[known.target].writtenAt <= known.checkedAt;
    if (!isKnown) return kNoRegister;
    const bool fits = typeOf(known.target) == type || (typeOf(known.target)->is(TypeKind::Composite) &&
                                                       isSubtype(typeOf(known.target), type));
    return fits ? known.target : kNoRegister;
  }

  /// Returns false if the instruction can go.
  bool visit(Instruction& instruction, uint32_t number) {
    auto& [a, b, c, d] = instruction.operands;
    const Opcode original = instruction.opcode;
    if (instruction.opcode == Opcode::Borrow) rootedAt_ = number;
    if (instruction.opcode == Opcode::Hold && isUnobserved(a)) return false;
    if (instruction.opcode == Opcode::Transfer && isAlive(b)) instruction.opcode = Opcode::Move;
    if (instruction.opcode == Opcode::Dereference) {
      if (const Register target = targetOf(b, typeOf(a)); target != kNoRegister) {
        instruction.opcode = Opcode::Move;
        b = target;
      } else {
        known_[b].checkedAt = number;
        known_[b].target = a;
      }
    }
    hasChanged_ |= instruction.opcode != original;
    if (isObserver(function_, instruction)) observedAt_ = number;
    if (!instruction.writesRegister()) return true;

    Knowledge written;
    if (isPlainBorrow(function_, instruction))
      written = {.checkedAt = number, .target = b, .takenAt = number};
    if (instruction.opcode == Opcode::Move || instruction.opcode == Opcode::Unwrap) written = known_[b];
    written.writtenAt = number;
    known_[a] = written;
    return true;
  }

  Function& function_;
  std::vector<Knowledge> known_;
  uint32_t observedAt_ = 0;
  uint32_t rootedAt_ = 0;  // The latest `Borrow`.
  bool hasChanged_ = false;
};

}  // namespace

bool isPlainBorrow(const Function& function, const Instruction& instruction) {
  const Opcode opcode = instruction.opcode;
  if (opcode != Opcode::Borrow && opcode != Opcode::BorrowInner && opcode != Opcode::BorrowMember)
    return false;
  const Type* target = function.registers[instruction.operands[1]];
  return isContainerType(target) && !target->is(TypeKind::Optional);
}

bool forwardReferences(Function& function) {
  const auto isReference = [](const Type* type) { return type->is(TypeKind::Reference); };
  return std::ranges::any_of(function.registers, isReference) && ReferenceForwarding(function).run();
}

}  // namespace cvm::ir
