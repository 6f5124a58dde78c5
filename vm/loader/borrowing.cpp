// Only a register that is written once is borrowed, and only in a function whose blocks are in order. Its
// life is then one stretch of the code, and whether that holds a hazard is a subtraction.
#include "vm/loader/borrowing.h"

#include <algorithm>

#include "runtime/boxing.h"
#include "vm/loader/passing.h"

namespace cvm {
namespace {

/// Longer stretches are not searched for a write to the keeper, which keeps the analysis linear.
constexpr uint32_t kLongestSearch = 64;

/// What keeps the result of an instruction alive. An opcode that is not listed gives `New`, which is always
/// safe.
enum class Provenance : uint8_t {
  New,       // Nothing but its register.
  Lasting,   // Something that outlives the call, such as the instance or the running closure.
  Alias,     // It is the same value as the first input.
  Referent,  // The first input is a reference to it, and holds it whatever happens.
  Inside,    // The first input holds it, until something changes that.
  Shared,    // The machine holds it, until something changes that.
};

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

class Borrowing {
 public:
  Borrowing(const Routine& routine, const FlowGraph& graph, std::span<const Type* const> types)
      : routine_(routine),
        function_(*routine.function),
        graph_(graph),
        types_(types),
        keepers_(types.size(), kNoIndex) {}

  std::vector<Register> run() && {
    for (Register each = 0; each < types_.size(); ++each) {
      const FlowGraph::Use& use = graph_.uses[each];
      const bool isKeptByCaller = use.isParameter && use.writes == 1 && !routine_.takesCount(each);
      if (isCounted(types_[each]) && !isKeptByCaller) keepers_[each] = each;
    }
    if (!graph_.isInOrder) return std::move(keepers_);
    const Stretches stretches(function_.code, [this](const Instruction& each) { return isHazard(each); });
    const std::vector<uint32_t> neededUntil = findLastNeeds();
    for (uint32_t index = 0; index < function_.code.size(); ++index) {
      const Instruction& instruction = function_.code[index];
      if (provenanceOf(instruction) == Provenance::New) continue;
      const uint32_t lastNeed = std::max(index, neededUntil[instruction.operands[0]]);
      tryToBorrow(index, stretches.endOfLife(index, lastNeed), stretches);
    }
    return std::move(keepers_);
  }

 private:
  const Type* inputType(const Instruction& instruction) const { return types_[instruction.operands[1]]; }

  Provenance provenanceOf(const Instruction& instruction) const {
    if (!instruction.writesRegister()) return Provenance::New;
    const Register result = instruction.operands[0];
    const FlowGraph::Use& use = graph_.uses[result];
    if (!isCounted(types_[result]) || use.writes != 1 || use.isWatched) return Provenance::New;
    switch (instruction.opcode) {
      case Opcode::Constant:
      case Opcode::GetCapture:
      case Opcode::GetClosure: return Provenance::Lasting;
      case Opcode::NewClosure:
        return listAt(function_.lists, instruction.operands[2]).empty() ? Provenance::Lasting
                                                                        : Provenance::New;
      case Opcode::Move:
      case Opcode::Unwrap: return isCounted(inputType(instruction)) ? Provenance::Alias : Provenance::New;
      case Opcode::Transfer:
        return isNeverCloned(inputType(instruction)) ? Provenance::Alias : Provenance::New;
      case Opcode::Dereference: return Provenance::Referent;
      case Opcode::GetField:
      case Opcode::GetFieldUnique:
      case Opcode::GetCell:
      case Opcode::GetCellUnique:
      case Opcode::GetAttachment: return Provenance::Inside;
      case Opcode::GetElement:
      case Opcode::GetElementUnique:
      case Opcode::GetEntry:
      case Opcode::GetEntryUnique:
        // Otherwise the container may hold it in another form, and the result is then made for the occasion.
        return hasFixedForm(inputType(instruction)->element) ? Provenance::Inside : Provenance::New;
      case Opcode::GetGlobal:
      case Opcode::GetGlobalUnique:
      case Opcode::GetContract: return Provenance::Shared;
      default: return Provenance::New;
    }
  }

  static bool isNeverCloned(const Type* type) {
    return isResource(type) || withoutOptionals(type)->is(TypeKind::Reference);
  }

  /// Whether an instruction may free what a container holds, or needs its counts to be exact.
  bool isHazard(const Instruction& instruction) const {
    const auto& operands = instruction.operands;
    switch (instruction.opcode) {
      case Opcode::CallBuiltin: return hasFlags(instruction, Builtin::kMutates | Builtin::kCallsBack);
      case Opcode::SetField:
        return types_[operands[2]]->form != Form::Raw && storesIntoCountedField(instruction);
      case Opcode::SetElement:
      case Opcode::SetCell: return isCounted(types_[operands[0]]->element);
      case Opcode::Transfer:
      case Opcode::Clone:
      case Opcode::Append:
      case Opcode::InsertElement:
      case Opcode::Borrow:
      case Opcode::BorrowInner:
      case Opcode::BorrowMember:
      case Opcode::BeginIteration:
      case Opcode::GuardIteration: return false;
      default: {
        const Effects effects = infoOf(instruction.opcode).effects;
        return effects == Effects::Writes || effects == Effects::Calls;
      }
    }
  }

  bool hasFlags(const Instruction& call, unsigned flags) const {
    return (routine_.instance->builtins[call.operands[1]]->flags & flags) != 0;
  }

  bool storesIntoCountedField(const Instruction& store) const {
    const Type* owner = types_[store.operands[0]];
    if (!owner->is(TypeKind::Composite)) return true;
    return isCounted(owner->nominal->layout->find(routine_.instance->module->names[store.operands[1]])->type);
  }

  /// By register, the last instruction that needs it or any alias of it. One that runs other code needs its
  /// inputs until it is done, which is to say at the next one.
  std::vector<uint32_t> findLastNeeds() const {
    std::vector<uint32_t> neededUntil(types_.size());
    const auto need = [&](Register value, uint32_t until) {
      neededUntil[value] = std::max(neededUntil[value], until);
    };
    for (auto index = static_cast<uint32_t>(function_.code.size()); index-- > 0;) {
      const Instruction& instruction = function_.code[index];
      const Opcode opcode = instruction.opcode;
      const bool runsCode = opcode == Opcode::Destroy ||
                            (opcode == Opcode::CallBuiltin && hasFlags(instruction, Builtin::kCallsBack));
      forEachInput(instruction, function_.lists,
                   [&](Register input) { need(input, runsCode ? index + 1 : index); });
      const Provenance provenance = provenanceOf(instruction);
      if (provenance == Provenance::Alias || provenance == Provenance::Referent)
        need(instruction.operands[1], neededUntil[instruction.operands[0]]);
      if (opcode == Opcode::CallValue) need(instruction.operands[1], index + 1);
      if (!pushesFrame(opcode)) continue;
      const auto arguments = listAt(function_.lists, instruction.operands[2]);
      for (size_t each = 0; each < arguments.size(); ++each) {
        if (passingOf(routine_, types_, instruction, each).lends()) need(arguments[each], index + 1);
      }
    }
    return neededUntil;
  }

  bool isWrittenWithin(Register value, uint32_t first, uint32_t last) const {
    if (graph_.uses[value].lastWrite < first) return false;
    if (last - first > kLongestSearch) return true;
    const auto code =
        std::span(function_.code).first(std::min<size_t>(last + 1, function_.code.size())).subspan(first);
    return std::ranges::any_of(code, [value](const Instruction& each) {
      return each.writesRegister() && each.operands[0] == value;
    });
  }

  /// For the result of the instruction at `index`, which lives up to `end`.
  void tryToBorrow(uint32_t index, uint32_t end, const Stretches& stretches) {
    const Instruction& instruction = function_.code[index];
    const Provenance provenance = provenanceOf(instruction);
    const bool isExposed = provenance == Provenance::Inside || provenance == Provenance::Shared;
    if (isExposed && stretches.hasHazard(index + 1, end)) return;

    const bool hasSource = provenance != Provenance::Lasting && provenance != Provenance::Shared;
    const Register keeper = hasSource ? keepers_[instruction.operands[1]] : kNoIndex;
    if (keeper != kNoIndex && isWrittenWithin(keeper, index, end)) return;
    // The last use of an owned register is better off handing its count on.
    const bool isLastUse =
        keeper != kNoIndex && keeper == instruction.operands[1] && graph_.uses[keeper].lastRead == index;
    if (provenance == Provenance::Alias && isLastUse) return;
    keepers_[instruction.operands[0]] = keeper;
  }

  const Routine& routine_;
  const Function& function_;
  const FlowGraph& graph_;
  std::span<const Type* const> types_;
  std::vector<Register> keepers_;
};

}  // namespace

std::vector<Register> findKeepers(const Routine& routine, const FlowGraph& graph,
                                  std::span<const Type* const> types) {
  return Borrowing(routine, graph, types).run();
}

}  // namespace cvm
