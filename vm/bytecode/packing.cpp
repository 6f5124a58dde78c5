// Both directions are a few linear passes. Sharing registers is linear scan, over the order of the code.
#include "vm/bytecode/packing.h"

#include <algorithm>
#include <functional>
#include <unordered_map>
#include <utility>

namespace cvm {
namespace {

bool isInRange(const Module& module, const Function& function, const Instruction& instruction) {
  const auto isRegister = [&](Register each) { return each < function.registers.size(); };
  for (size_t index = 0; index < kMaxOperands; ++index) {
    const uint32_t operand = instruction.operands[index];
    const OperandKind kind = infoOf(instruction.opcode).operands[index];
    if (kind == OperandKind::Unused) break;
    if (kind == OperandKind::Out || kind == OperandKind::In || kind == OperandKind::InOut) {
      if (!isRegister(operand)) return false;
    } else if (kind == OperandKind::List) {
      if (!holdsListAt(function.lists, operand) ||
          !std::ranges::all_of(listAt(function.lists, operand), isRegister))
        return false;
    } else if ((kind == OperandKind::Target && operand >= function.code.size()) ||
               (kind == OperandKind::Literal && operand >= module.constants.size())) {
      return false;
    }
  }
  return true;
}

size_t parameterCountOf(const Module& module, const Function& function) {
  const bool isKnown = function.type < module.types.size() && !module.types[function.type].parts.empty();
  return isKnown ? std::min(module.types[function.type].parts.size() - 1, function.registers.size()) : 0;
}

/// Appends `instruction` to `to`, with each input as `rename` gives it.
template <class Rename>
void copyWithInputs(Instruction instruction, const Function& from, Function& to, Rename rename) {
  for (unsigned rest = kInputOperands[static_cast<size_t>(instruction.opcode)]; rest != 0; rest &= rest - 1) {
    const int index = std::countr_zero(rest);
    uint32_t& operand = instruction.operands[index];
    if (infoOf(instruction.opcode).operands[index] != OperandKind::List) {
      operand = rename(operand);
      continue;
    }
    const auto inputs = listAt(from.lists, operand);
    operand = static_cast<uint32_t>(to.lists.size());
    to.lists.push_back(static_cast<uint32_t>(inputs.size()));
    for (const Register input : inputs) to.lists.push_back(rename(input));
  }
  to.code.push_back(instruction);
}

/// Brings targets and the ranges of locals up to date. `moved` has the new place of each instruction, and of
/// the end.
void relocate(Function& function, const std::vector<uint32_t>& moved) {
  const auto update = [&](uint32_t& place) { place = place < moved.size() ? moved[place] : kNoIndex; };
  for (Instruction& instruction : function.code) {
    if (instruction.jumps()) update(instruction.target());
  }
  for (Local& local : function.locals) {
    update(local.begin);
    update(local.end);
  }
}

class Packer {
 public:
  Packer(const Module& module, const Function& function)
      : module_(module),
        function_(function),
        lives_(function.registers.size()),
        names_(function.registers.size()),
        firstEndingAt_(function.code.size(), kNoIndex) {}

  PackedFunction run() && {
    findLives();
    Function& packed = result_.function;
    packed = function_;
    packed.registers.clear();
    packed.code.clear();
    packed.lists.clear();
    for (Register each = 0; each < lives_.size(); ++each) {
      if (!lives_[each].isTemporary()) names_[each] = addRegister(each);
    }
    result_.firstShared = static_cast<Register>(packed.registers.size());
    std::vector<uint32_t> moved(function_.code.size() + 1);
    for (uint32_t index = 0; index < function_.code.size(); ++index) {
      add(index);
      moved[index + 1] = static_cast<uint32_t>(packed.code.size());
    }
    relocate(packed, moved);
    for (Local& local : packed.locals) local.home = names_[local.home];
    return std::move(result_);
  }

 private:
  struct Life {
    uint32_t writes = 0;
    uint32_t reads = 0;
    uint32_t begin = 0;        // Its last write.
    uint32_t end = 0;          // The last instruction at which its value may still be needed.
    Register next = kNoIndex;  // In the list of those that end at one place, and later in that of the vacant.
    bool isFixed = false;

    bool isTemporary() const { return writes == 1 && !isFixed; }
  };

  void findLives() {
    const std::vector<Instruction>& code = function_.code;
    for (Register each = 0; each < parameterCountOf(module_, function_); ++each) lives_[each].isFixed = true;
    for (const Local& local : function_.locals) lives_[local.home].isFixed = true;
    labelsUpTo_.resize(code.size());
    std::vector<uint32_t> loopEnds(code.size());
    for (uint32_t index = 0; index < code.size(); ++index) {
      forEachInput(code[index], function_.lists, [&](Register input) {
        ++lives_[input].reads;
        lives_[input].end = index;
        lives_[input].isFixed |= lives_[input].writes == 0;
      });
      if (code[index].writesRegister()) {
        Life& life = lives_[code[index].operands[0]];
        ++life.writes;
        life.begin = life.end = index;
      }
      if (!code[index].jumps()) continue;
      labelsUpTo_[code[index].target()] = 1;
      if (code[index].target() <= index) loopEnds[code[index].target()] = index;
    }
    for (size_t index = 1; index < code.size(); ++index) labelsUpTo_[index] += labelsUpTo_[index - 1];
    if (std::ranges::any_of(loopEnds, std::identity())) extendThroughLoops(loopEnds);
  }

  /// A value that is read in a loop which starts after its write is needed until that loop has ended.
  void extendThroughLoops(const std::vector<uint32_t>& loopEnds) {
    std::vector<uint32_t> latestStart(loopEnds.size());
    std::vector<uint32_t> furthestEnd(loopEnds.size());
    for (uint32_t index = 1; index < loopEnds.size(); ++index) {
      latestStart[index] = loopEnds[index] != 0 ? index : latestStart[index - 1];
      furthestEnd[index] = std::max(furthestEnd[index - 1], loopEnds[index]);
    }
    for (Life& life : lives_) {
      if (life.isTemporary() && latestStart[life.end] > life.begin)
        life.end = std::max(life.end, furthestEnd[life.end] + 1);
    }
  }

  bool becomesImmediate(const Instruction& write) const {
    if (write.opcode != Opcode::Constant) return false;
    const Life& life = lives_[write.operands[0]];
    return life.isTemporary() && life.reads == 1 && life.end < labelsUpTo_.size() &&
           labelsUpTo_[life.begin] == labelsUpTo_[life.end] &&
           function_.registers[write.operands[0]] == module_.constants[write.operands[1]].type;
  }

  Register addRegister(Register original) {
    result_.function.registers.push_back(function_.registers[original]);
    return static_cast<Register>(result_.function.registers.size() - 1);
  }

  Register& firstVacantLike(Register original) {
    return firstVacant_.try_emplace(function_.registers[original], kNoIndex).first->second;
  }

  void add(uint32_t index) {
    const Instruction& instruction = function_.code[index];
    const Register result = instruction.operands[0];
    for (Register ended = firstEndingAt_[index]; ended != kNoIndex;)
      ended = std::exchange(lives_[ended].next, std::exchange(firstVacantLike(ended), ended));
    if (becomesImmediate(instruction)) {
      names_[result] = instruction.operands[1] | kImmediateBit;
      return;
    }
    copyWithInputs(instruction, function_, result_.function,
                   [this](Register input) { return names_[input]; });
    if (infoOf(instruction.opcode).operands[0] != OperandKind::Out) return;
    if (lives_[result].isTemporary()) {
      Register& vacant = firstVacantLike(result);
      names_[result] =
          vacant == kNoIndex ? addRegister(result) : names_[std::exchange(vacant, lives_[vacant].next)];
      const size_t end = std::max(lives_[result].end, index + 1);
      if (end < firstEndingAt_.size()) lives_[result].next = std::exchange(firstEndingAt_[end], result);
    }
    result_.function.code.back().operands[0] = names_[result];
  }

  const Module& module_;
  const Function& function_;
  std::vector<Life> lives_;
  std::vector<uint32_t> names_;       // What each register has become.
  std::vector<uint32_t> labelsUpTo_;  // How many targets of jumps there are up to each instruction.
  std::vector<Register> firstEndingAt_;
  std::unordered_map<TypeIndex, Register> firstVacant_;
  PackedFunction result_;
};

}  // namespace

PackedFunction pack(const Module& module, const Function& function) {
  const auto isSound = [&](const Instruction& each) { return isInRange(module, function, each); };
  const auto hasHome = [&](const Local& each) { return each.home < function.registers.size(); };
  if (!function.code.empty() && std::ranges::all_of(function.code, isSound) &&
      std::ranges::all_of(function.locals, hasHome))
    return Packer(module, function).run();
  return {function, static_cast<Register>(function.registers.size())};
}

Function unpack(const Module& module, PackedFunction packed) {
  Function from;
  Function& to = packed.function;
  std::swap(from.code, to.code);
  std::swap(from.lists, to.lists);
  const Register firstShared = std::min(packed.firstShared, static_cast<Register>(to.registers.size()));
  const std::vector<TypeIndex> sharedTypes(to.registers.begin() + firstShared, to.registers.end());
  to.registers.resize(firstShared);
  to.code.reserve(from.code.size() + from.code.size() / 2);

  const auto addRegister = [&](TypeIndex type) {
    to.registers.push_back(type);
    return static_cast<Register>(to.registers.size() - 1);
  };
  // A register that does not exist, or that has not been written yet, stays out of range.
  std::vector<Register> latest(sharedTypes.size(), kNoIndex);
  std::vector<uint32_t> moved;
  moved.reserve(from.code.size() + 1);
  for (const Instruction& instruction : from.code) {
    moved.push_back(static_cast<uint32_t>(to.code.size()));
    copyWithInputs(instruction, from, to, [&](uint32_t input) {
      if (input < firstShared) return input;
      if (!isImmediateInput(input))
        return input - firstShared < latest.size() ? latest[input - firstShared] : kNoIndex;
      const uint32_t constant = input & ~kImmediateBit;
      if (constant >= module.constants.size())
        throw LoadError("the file is malformed: a constant does not exist");
      const Register loaded = addRegister(module.constants[constant].type);
      to.code.push_back(
          {.opcode = Opcode::Constant, .operands = {loaded, constant}, .position = instruction.position});
      return loaded;
    });
    Register& result = to.code.back().operands[0];
    if (infoOf(instruction.opcode).operands[0] != OperandKind::Out || result < firstShared) continue;
    const uint32_t shared = result - firstShared;
    result = shared < latest.size() ? latest[shared] = addRegister(sharedTypes[shared]) : kNoIndex;
  }
  moved.push_back(static_cast<uint32_t>(to.code.size()));
  relocate(to, moved);
  return std::move(to);
}

}  // namespace cvm
