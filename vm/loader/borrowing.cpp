// Finds the registers that need no count of their own.
#include <algorithm>

#include "runtime/boxing.h"
#include "vm/loader/ownership_plan.h"

namespace cvm {
namespace {

/// Longer stretches are not searched for a write to the keeper, which keeps the analysis linear.
constexpr uint32_t kLongestSearch = 64;

enum class Provenance : uint8_t {
  New,
  Lasting,  // Held for at least as long as the call lasts.
  Alias,    // The same value as the first input.
  Inside,   // Held by the first input, until something changes that.
  Shared,   // Held by the machine, until something changes that.
};

/// Whether the element is the very word that the container holds, whatever the container's run-time type.
bool givesStoredWord(const Type* container) { return hasFixedForm(container->element); }

Provenance provenanceOf(const Instruction& instruction, const Function& function,
                        std::span<const Type* const> types) {
  switch (instruction.opcode) {
    case Opcode::Constant:
    case Opcode::EnumCase:
    case Opcode::GetCapture:
    case Opcode::GetClosure: return Provenance::Lasting;
    case Opcode::NewClosure:
      return listAt(function.lists, instruction.operands[2]).empty() ? Provenance::Lasting : Provenance::New;
    case Opcode::Move:
    case Opcode::Unwrap:
      return isCounted(types[instruction.operands[1]]) ? Provenance::Alias : Provenance::New;
    case Opcode::GetField:
    case Opcode::GetFieldUnique:
    case Opcode::GetCell:
    case Opcode::GetCellUnique:
    case Opcode::Dereference: return Provenance::Inside;
    case Opcode::GetElement:
    case Opcode::GetElementUnique:
      return givesStoredWord(types[instruction.operands[1]]) ? Provenance::Inside : Provenance::New;
    case Opcode::GetEntry:
    case Opcode::GetEntryUnique:
      return isTopType(withoutOptionals(types[instruction.operands[1]]->element)) ? Provenance::New
                                                                                  : Provenance::Inside;
    case Opcode::GetGlobal:
    case Opcode::GetGlobalUnique:
    case Opcode::GetContract: return Provenance::Shared;
    default: return Provenance::New;
  }
}

/// Answers questions about a stretch of code in constant time.
class Stretches {
 public:
  template <class IsHazard>
  Stretches(const std::vector<Instruction>& code, IsHazard isHazard)
      : hazards_(code.size() + 1), loops_(code.size() + 1), nestEnds_(code.size()) {
    std::vector<uint32_t> loopEnds(code.size());
    for (uint32_t index = 0; index < code.size(); ++index) {
      if (code[index].jumps() && code[index].target() <= index) loopEnds[code[index].target()] = index + 1;
    }
    for (uint32_t index = 0; index < code.size(); ++index) {
      hazards_[index + 1] = hazards_[index] + (isHazard(code[index]) ? 1 : 0);
      loops_[index + 1] = loops_[index] + (loopEnds[index] != 0 ? 1 : 0);
    }
    for (uint32_t begin = 0, end = 1; begin < code.size(); begin = end++) {
      for (uint32_t index = begin; index < end; ++index) end = std::max(end, loopEnds[index]);
      std::fill(nestEnds_.begin() + begin, nestEnds_.begin() + end, end);
    }
  }

  /// The end of the code that may run after `write` and before `lastRead` does.
  uint32_t endOfLife(uint32_t write, uint32_t lastRead) const {
    return loops_[lastRead + 1] == loops_[write + 1] ? lastRead : nestEnds_[lastRead];
  }

  bool hasHazard(uint32_t begin, uint32_t end) const {
    return end > begin && hazards_[end] != hazards_[begin];
  }

 private:
  std::vector<uint32_t> hazards_;  // How many come before each instruction.
  std::vector<uint32_t> loops_;    // How many start before it.
  std::vector<uint32_t> nestEnds_;
};

}  // namespace

/// Whether an instruction may free what a container holds, or needs its counts to be exact.
bool OwnershipPlan::isHazard(const Instruction& instruction) const {
  const auto& operands = instruction.operands;
  const auto storesCounted = [&](Register container) { return isCounted(types_[container]->element); };
  switch (instruction.opcode) {
    case Opcode::CallBuiltin:
      return (routine_.instance->builtins[operands[1]]->flags & (Builtin::kMutates | Builtin::kCallsBack)) !=
             0;
    case Opcode::Transfer:
    case Opcode::Clone: return isResource(types_[operands[1]]) || types_[operands[1]]->is(TypeKind::Any);
    case Opcode::SetField:
      return types_[operands[2]]->form != Form::Raw && storesIntoCountedField(instruction);
    case Opcode::SetElement:
    case Opcode::SetCell: return storesCounted(operands[0]);
    case Opcode::Append:
    case Opcode::Borrow:
    case Opcode::BorrowInner:
    case Opcode::BorrowMember:
    case Opcode::BeginIteration:
    case Opcode::GuardIteration: return false;
    default:
      return infoOf(instruction.opcode).effects == Effects::Writes ||
             infoOf(instruction.opcode).effects == Effects::Calls;
  }
}

/// A call of a function or method is not among these: it gives its arguments counts of their own.
bool OwnershipPlan::needsInputsWhileCodeRuns(const Instruction& instruction) const {
  if (instruction.opcode != Opcode::CallBuiltin)
    return instruction.opcode == Opcode::CallValue || instruction.opcode == Opcode::Destroy;
  return (routine_.instance->builtins[instruction.operands[1]]->flags & Builtin::kCallsBack) != 0;
}

bool OwnershipPlan::storesIntoCountedField(const Instruction& store) const {
  const Type* owner = types_[store.operands[0]];
  if (!owner->is(TypeKind::Composite)) return true;
  return isCounted(owner->nominal->layout->find(routine_.instance->module->names[store.operands[1]])->type);
}

bool OwnershipPlan::isWrittenWithin(Register value, uint32_t first, uint32_t last) const {
  if (graph_.uses[value].lastWrite < first) return false;
  if (last - first > kLongestSearch) return true;
  const auto code =
      std::span(function_.code).first(std::min<size_t>(last + 1, function_.code.size())).subspan(first);
  return std::any_of(code.begin(), code.end(), [value](const Instruction& each) {
    return each.writesRegister() && each.operands[0] == value;
  });
}

void OwnershipPlan::findBorrowed() {
  const std::vector<Instruction>& code = function_.code;
  const Stretches stretches(code, [this](const Instruction& instruction) { return isHazard(instruction); });
  const auto isCandidate = [&](const Instruction& instruction) {
    return instruction.writesRegister() && isOwned_[instruction.operands[0]] &&
           graph_.uses[instruction.operands[0]].writes == 1;
  };

  // A value is needed for as long as any alias of it is. An instruction that runs other code needs its inputs
  // until it is done, which is to say at the next one.
  std::vector<uint32_t> neededUntil(types_.size());
  for (auto index = static_cast<uint32_t>(code.size()); index-- > 0;) {
    const Instruction& instruction = code[index];
    const bool isAlias =
        isCandidate(instruction) && provenanceOf(instruction, function_, types_) == Provenance::Alias;
    uint32_t until = isAlias ? std::max(index, neededUntil[instruction.operands[0]]) : index;
    if (needsInputsWhileCodeRuns(instruction)) ++until;
    forEachInput(instruction, function_.lists,
                 [&](Register input) { neededUntil[input] = std::max(neededUntil[input], until); });
  }

  for (uint32_t index = 0; index < code.size(); ++index) {
    const Instruction& instruction = code[index];
    if (!isCandidate(instruction)) continue;
    const Provenance provenance = provenanceOf(instruction, function_, types_);
    if (provenance == Provenance::New) continue;
    const Register value = instruction.operands[0];
    const bool hasKeeper = provenance == Provenance::Alias || provenance == Provenance::Inside;
    const Register keeper = hasKeeper ? keepers_[instruction.operands[1]] : kNoIndex;
    const uint32_t end = stretches.endOfLife(index, std::max(index, neededUntil[value]));
    const bool isExposed = provenance == Provenance::Inside || provenance == Provenance::Shared;
    if (isExposed && stretches.hasHazard(index + 1, end)) continue;
    if (keeper != kNoIndex && isWrittenWithin(keeper, index, end)) continue;
    // The last use of an owned register is better off handing its count on.
    if (provenance == Provenance::Alias && keeper == instruction.operands[1] &&
        graph_.uses[keeper].lastRead == index)
      continue;
    isOwned_[value] = false;
    keepers_[value] = keeper;
  }
}

}  // namespace cvm
