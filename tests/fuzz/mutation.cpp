// Most changes put in the place of one thing another of its kind from the same module.
#include "tests/fuzz/mutation.h"

#include <random>

#include "tests/fuzz/splicing.h"
#include "vm/bytecode/bundle.h"

namespace cvm {
namespace {

class Mutator {
 public:
  Mutator(Module& module, uint32_t seed) : module_(module), random_(seed) {}

  void run() {
    if (below(2) == 0) return spliceInstructions(module_, random_);
    do {
      Function* function = pick(module_.functions);
      if (function == nullptr || function->code.empty() || below(8) == 0) {
        changeDeclaration();
      } else {
        changeCode(*function);
      }
    } while (below(3) == 0);
  }

 private:
  uint32_t below(size_t bound) { return bound == 0 ? 0 : static_cast<uint32_t>(random_() % bound); }

  template <class T>
  T* pick(std::vector<T>& items) {
    return items.empty() ? nullptr : &items[below(items.size())];
  }

  void retype(TypeIndex* index) {
    if (index != nullptr) *index = below(module_.types.size());
  }

  void changeDeclaration() {
    TypeEntry* entry = pick(module_.types);
    TypeDefinition* definition = pick(module_.definitions);
    BuiltinUse* use = pick(module_.builtins);
    const uint32_t choice = below(7);
    if (choice == 0 && entry != nullptr)
      entry->kind = static_cast<TypeKind>(below(static_cast<size_t>(TypeKind::Cell)));
    if (choice == 1 && entry != nullptr) retype(pick(entry->parts));
    if (choice == 2 && definition != nullptr && !definition->fields.empty())
      retype(&pick(definition->fields)->type);
    if (choice == 3 && definition != nullptr && !definition->methods.empty()) {
      pick(definition->methods)->function = below(module_.functions.size());
    }
    if (choice == 4 && definition != nullptr) retype(&definition->conformances.emplace_back());
    if (choice == 5 && use != nullptr) retype(&use->ownerType);
    if (choice == 6 && use != nullptr) retype(pick(use->typeArguments));
  }

  /// An opcode that takes the same kinds of operands.
  Opcode alike(Opcode opcode) {
    for (;;) {
      const auto other = static_cast<Opcode>(below(kOpcodes.size()));
      if (infoOf(other).operands == infoOf(opcode).operands && infoOf(other).widths == infoOf(opcode).widths)
        return other;
    }
  }

  void changeOperand(const Function& function, Instruction& instruction) {
    const uint32_t slot = below(kMaxOperands - 1);
    uint32_t& operand = instruction.operands[slot];
    switch (infoOf(instruction.opcode).operands[slot]) {
      case OperandKind::Target: operand = below(function.code.size()); break;
      case OperandKind::Literal: operand = below(module_.constants.size()); break;
      case OperandKind::Function: operand = below(module_.functions.size()); break;
      case OperandKind::Builtin: operand = below(module_.builtins.size()); break;
      case OperandKind::Name: operand = below(module_.names.size()); break;
      default: operand = below(function.registers.size());
    }
  }

  void changeCode(Function& function) {
    const uint32_t index = below(function.code.size());
    Instruction& instruction = function.code[index];
    switch (below(8)) {
      case 0: instruction = {.opcode = Opcode::Jump, .operands = {index + 1}}; break;
      case 1: instruction.opcode = alike(instruction.opcode); break;
      case 2: instruction = *pick(function.code); break;
      case 3: std::swap(instruction, function.code[(index + 1) % function.code.size()]); break;
      case 4: retype(pick(function.registers)); break;
      case 5:
        if (Register* listed = pick(function.lists)) *listed = below(function.registers.size());
        break;
      default: changeOperand(function, instruction);
    }
  }

  Module& module_;
  std::mt19937 random_;
};

}  // namespace

std::string mutateBytecode(std::string_view bytes, uint32_t seed) try {
  Bundle bundle = readBundle(bytes);
  if (bundle.back().module == nullptr) return std::string(bytes);
  Module module = *bundle.back().module;
  Mutator(module, seed).run();
  bundle.back().module = std::make_shared<const Module>(std::move(module));
  return writeBundle(bundle);
} catch (const LoadError&) {
  return std::string(bytes);
}

}  // namespace cvm
