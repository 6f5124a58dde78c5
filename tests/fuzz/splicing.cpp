// Guesses instructions, and keeps those that the verifier's own passes accept.
#include "tests/fuzz/splicing.h"

#include <algorithm>

#include "vm/bytecode/verifier.h"
#include "vm/bytecode/verify/passes.h"

namespace cvm {
namespace {

constexpr uint32_t kOpcodesTried = 12;
constexpr uint32_t kGuessesPerOpcode = 10;
constexpr std::array kLooseKinds = {TypeKind::Any,   TypeKind::AnyStruct, TypeKind::AnyResource,
                                    TypeKind::Never, TypeKind::Integer,   TypeKind::HashableStruct};
constexpr std::array kWrapperKinds = {TypeKind::Optional, TypeKind::VariableArray, TypeKind::Reference,
                                      TypeKind::Cell};

class Splicer {
 public:
  Splicer(Module& module, std::mt19937& random) : module_(module), random_(random) {}

  void run(Function& function) {
    for (uint32_t count = below(8); count > 0; --count) module_.types.push_back(guessType());
    resolved_ = resolveTypes(module_, table_);
    verify(module_, resolved_, table_);

    const uint32_t place = below(function.code.size());
    findWritten(function, place);
    trial_ = function;
    std::vector<Instruction> added;
    for (uint32_t tried = 0; tried < kOpcodesTried && !written_.empty(); ++tried) {
      // Widening a value is the first step of most attacks on a type system.
      const auto opcode = below(4) == 0 ? Opcode::Move : static_cast<Opcode>(below(kOpcodes.size()));
      if (infoOf(opcode).effects != Effects::Ends && findInstruction(opcode, added)) {
        if (added.back().writesRegister()) written_.push_back(added.back().operands[0]);
      }
    }
    function.registers = trial_.registers;
    function.lists = trial_.lists;
    insert(function, place, added);
  }

 private:
  uint32_t below(size_t bound) { return bound == 0 ? 0 : static_cast<uint32_t>(random_() % bound); }

  /// Half of the time one of the last few, so that what was added builds on itself.
  uint32_t recentBelow(size_t bound) {
    return below(2) == 0 ? below(bound)
                         : static_cast<uint32_t>(bound) - 1 - below(std::min<size_t>(bound, 3));
  }

  TypeIndex guessPart() {
    const TypeIndex part = recentBelow(module_.types.size());
    return module_.types[part].kind == TypeKind::Cell ? guessPart() : part;
  }

  TypeEntry guessType() {
    switch (below(6)) {
      case 0: return {.kind = kLooseKinds[below(kLooseKinds.size())]};
      case 1: return {.kind = TypeKind::Interface, .qualifiedName = "StructStringer"};
      case 2: return {.kind = TypeKind::Dictionary, .parts = {guessPart(), guessPart()}};
      case 3:
        if (TypeEntry variant = module_.types[below(module_.types.size())];
            !variant.parts.empty() && variant.kind != TypeKind::Intersection) {
          variant.parts.front() = guessPart();
          return variant;
        }
        [[fallthrough]];
      default: return {.kind = kWrapperKinds[below(kWrapperKinds.size())], .parts = {guessPart()}};
    }
  }

  /// The registers that surely have a value at `place`: parameters, and those of the block so far.
  void findWritten(const Function& function, uint32_t place) {
    for (Register each = 0; each < resolved_.types[function.type]->types.size(); ++each)
      written_.push_back(each);
    uint32_t start = 0;
    for (const Instruction& each : function.code) {
      if (each.jumps() && each.target() <= place) start = std::max(start, each.target());
    }
    for (uint32_t index = start; index <= place; ++index) {
      const Instruction& each = function.code[index];
      forEachInput(each, function.lists, [this](Register input) { written_.push_back(input); });
      if (index < place && each.writesRegister()) written_.push_back(each.operands[0]);
    }
  }

  Register guessInput() { return written_[recentBelow(written_.size())]; }

  uint32_t guessOperand(OperandKind kind) {
    switch (kind) {
      case OperandKind::Out:
        if (below(8) == 0) return guessInput();
        trial_.registers.push_back(recentBelow(module_.types.size()));
        return static_cast<Register>(trial_.registers.size() - 1);
      case OperandKind::In:
      case OperandKind::InOut: return guessInput();
      case OperandKind::List: {
        const auto position = static_cast<uint32_t>(trial_.lists.size());
        trial_.lists.push_back(below(3));
        for (uint32_t count = trial_.lists.back(); count > 0; --count) trial_.lists.push_back(guessInput());
        return position;
      }
      case OperandKind::Literal: return below(module_.constants.size());
      case OperandKind::Function: return below(module_.functions.size());
      case OperandKind::Global: return below(module_.globals.size());
      case OperandKind::Builtin: return below(module_.builtins.size());
      case OperandKind::Name: return below(module_.names.size());
      case OperandKind::TypeName: return below(module_.types.size());
      case OperandKind::Number: return below(2);
      default: return 0;
    }
  }

  bool isAccepted(const Instruction& instruction) try {
    trial_.code = {instruction, {.opcode = Opcode::Jump}};
    checkOperands(module_, trial_);
    TypeRelations relations(module_, table_);
    checkTyping(module_, trial_, resolved_.types, relations);
    return true;
  } catch (const LoadError&) {
    return false;
  }

  bool findInstruction(Opcode opcode, std::vector<Instruction>& added) {
    const size_t registerCount = trial_.registers.size();
    const size_t listSize = trial_.lists.size();
    for (uint32_t guess = 0; guess < kGuessesPerOpcode; ++guess) {
      Instruction instruction{.opcode = opcode};
      for (size_t slot = 0; slot < kMaxOperands; ++slot)
        instruction.operands[slot] = guessOperand(infoOf(opcode).operands[slot]);
      if (infoOf(opcode).widths != Widths::None)
        instruction.width = resolved_.types[trial_.registers[instruction.operands[0]]]->kind;
      if (isAccepted(instruction)) {
        added.push_back(instruction);
        return true;
      }
      trial_.registers.resize(registerCount);
      trial_.lists.resize(listSize);
    }
    return false;
  }

  /// Each added jump leads to the instruction after it.
  static void insert(Function& function, uint32_t place, std::vector<Instruction>& added) {
    for (Instruction& each : function.code) {
      if (each.jumps() && each.target() > place) each.target() += added.size();
    }
    for (uint32_t index = 0; index < added.size(); ++index) {
      if (added[index].jumps()) added[index].target() = place + index + 1;
    }
    function.code.insert(function.code.begin() + place, added.begin(), added.end());
  }

  Module& module_;
  std::mt19937& random_;
  TypeTable table_;
  ResolvedTypes resolved_;
  Function trial_;
  std::vector<Register> written_;
};

}  // namespace

void spliceInstructions(Module& module, std::mt19937& random) {
  std::vector<Function*> functions;
  for (Function& function : module.functions) {
    // `main` is the one that is sure to run.
    if (!function.code.empty()) functions.insert(functions.end(), function.name == "main" ? 4 : 1, &function);
  }
  const auto isValue = [](const TypeEntry& entry) { return entry.kind != TypeKind::Cell; };
  if (functions.empty() || std::none_of(module.types.begin(), module.types.end(), isValue)) return;
  Splicer(module, random).run(*functions[random() % functions.size()]);
}

}  // namespace cvm
