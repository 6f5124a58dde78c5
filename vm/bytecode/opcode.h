// The opcode table of opcodes.inc as data, and the instruction that it describes.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <string_view>

#include "runtime/number/traits.h"

namespace cvm {

enum class Opcode : uint8_t {
#define CVM_OPCODE(name, ...) name,
#include "vm/bytecode/opcodes.inc"
#undef CVM_OPCODE
};

enum class OperandKind : uint8_t {
  Unused,
  Out,       // A register that is written. Always the first operand.
  In,        // A register that is read.
  InOut,     // A register that is read and written. Always the first operand.
  List,      // Registers that are read: a position in Function::lists. Always the last operand.
  Target,    // An instruction of the same function.
  Literal,   // Of Module::constants.
  Function,  // Of Module::functions.
  Global,    // Of Module::globals.
  Builtin,   // Of Module::builtins.
  Name,      // Of Module::names.
  TypeName,  // Of Module::types.
  Number,    // Itself.
};

/// The number types for which a row of the table stands.
enum class Widths : uint8_t {
  None,
  Number,
  Integer,
  Signed,
  Checked,  // All but the `Word` types.
  Word,
  Saturating,  // Those to which the language gives that saturating function.
};

/// What an instruction may do besides writing its result. Each of the first four includes those before it.
enum class Effects : uint8_t {
  Pure,    // Nothing: it can be dropped if its result is unused.
  Traps,   // Abort or jump.
  Writes,  // Change or free values on the heap.
  Calls,   // Run any code.
  Ends,    // Never go on to the next instruction.
};

/// The first operand of `Fail`.
enum class FailReason : uint8_t {
  Panic,
  Assertion,
  PreCondition,
  PostCondition,
  ResourceLoss,
  DuplicateKey,
  Unreachable
};

/// The operand of `Pause`.
enum class PauseKind : uint8_t {
  Statement,   // Before a statement or a condition, or at the brace that closes a function.
  Turn,        // A loop is about to decide on its next turn.
  Resumption,  // A call has just returned, in the middle of a statement.
};

constexpr size_t kMaxOperands = 4;

struct OpcodeInfo {
  std::string_view name;
  std::array<OperandKind, kMaxOperands> operands;
  Widths widths;
  Effects effects;
  std::string_view meaning;
};

inline constexpr auto kOpcodes = [] {
  using enum OperandKind;
#define CVM_OPERANDS(...) \
  { __VA_ARGS__ }
#define CVM_OPCODE(name, operands, widths, effects, meaning, rule, selector) \
  OpcodeInfo{#name, CVM_OPERANDS operands, Widths::widths, Effects::effects, meaning},
  return std::array{
#include "vm/bytecode/opcodes.inc"
  };
#undef CVM_OPCODE
#undef CVM_OPERANDS
}();

constexpr const OpcodeInfo& infoOf(Opcode opcode) { return kOpcodes[static_cast<size_t>(opcode)]; }

inline constexpr auto kTargetOperands = [] {
  std::array<uint8_t, kOpcodes.size()> indices{};
  for (size_t opcode = 0; opcode < kOpcodes.size(); ++opcode) {
    uint8_t& index = indices[opcode];
    while (index < kMaxOperands && kOpcodes[opcode].operands[index] != OperandKind::Target) ++index;
  }
  return indices;
}();

/// Which operand is the jump target, or kMaxOperands if none is.
constexpr size_t targetOperand(Opcode opcode) { return kTargetOperands[static_cast<size_t>(opcode)]; }

constexpr bool isWrapping(Opcode opcode) { return infoOf(opcode).widths == Widths::Word; }

constexpr bool isBinaryArithmetic(Opcode opcode) {
  return opcode >= Opcode::Add && opcode <= Opcode::WrappingMultiply;
}

/// The runtime has one `Add`, which wraps or aborts as its type demands.
constexpr Arithmetic arithmeticOf(Opcode opcode) {
  const Opcode first = isWrapping(opcode) ? Opcode::WrappingAdd : Opcode::Add;
  return static_cast<Arithmetic>(static_cast<int>(opcode) - static_cast<int>(first));
}
static_assert(arithmeticOf(Opcode::ShiftRight) == Arithmetic::ShiftRight);
static_assert(arithmeticOf(Opcode::WrappingMultiply) == Arithmetic::Multiply);

/// The opcode that does for `width` what `opcode` does for an `Int`.
constexpr Opcode forWidth(Opcode opcode, TypeKind width) {
  if (infoOf(opcode).widths != Widths::Checked || !isWordNumber(width)) return opcode;
  return static_cast<Opcode>(static_cast<int>(Opcode::WrappingAdd) + static_cast<int>(arithmeticOf(opcode)));
}

/// `TypeKind::Invalid` is the width of an opcode that has none.
constexpr bool hasWidth(Opcode opcode, TypeKind width) {
  switch (infoOf(opcode).widths) {
    case Widths::None: return width == TypeKind::Invalid;
    case Widths::Number: return isConcreteNumber(width);
    case Widths::Integer: return isIntegerNumber(width);
    case Widths::Signed: return isSignedNumber(width);
    case Widths::Checked: return isConcreteNumber(width) && !isWordNumber(width);
    case Widths::Word: return isWordNumber(width);
    case Widths::Saturating: return hasOperation(width, arithmeticOf(opcode));
  }
  return false;
}

using Register = uint32_t;

struct Instruction {
  Opcode opcode;
  TypeKind width = TypeKind::Invalid;  // Only where the opcode has widths.
  std::array<uint32_t, kMaxOperands> operands{};
  uint32_t position = 0;  // Of Module::positions.

  bool writesRegister() const {
    const OperandKind first = infoOf(opcode).operands[0];
    return first == OperandKind::Out || first == OperandKind::InOut;
  }
  bool jumps() const { return targetOperand(opcode) < kMaxOperands; }
  bool fallsThrough() const { return infoOf(opcode).effects != Effects::Ends; }
  uint32_t& target() { return operands[targetOperand(opcode)]; }
  uint32_t target() const { return operands[targetOperand(opcode)]; }
};

/// The registers of a List operand: `lists[position]` is their number, and they follow it.
template <class Lists>
auto listAt(Lists& lists, uint32_t position) {
  return std::span(lists.data() + position + 1, lists[position]);
}

/// Whether `listAt` would stay within `lists`.
inline bool holdsListAt(std::span<const Register> lists, uint32_t position) {
  return position < lists.size() && lists[position] < lists.size() - position;
}

/// By opcode, a bit for each operand that is an input or a list of inputs. Every pass asks for these.
inline constexpr auto kInputOperands = [] {
  std::array<uint8_t, kOpcodes.size()> masks{};
  for (size_t opcode = 0; opcode < kOpcodes.size(); ++opcode) {
    for (size_t index = 0; index < kMaxOperands; ++index) {
      const OperandKind kind = kOpcodes[opcode].operands[index];
      if (kind == OperandKind::In || kind == OperandKind::InOut || kind == OperandKind::List)
        masks[opcode] |= 1U << index;
    }
  }
  return masks;
}();

/// Calls `visit` on each register operand that `instruction` reads, as a reference into it or into `lists`.
template <class AnyInstruction, class Lists, class Visit>
void forEachInput(AnyInstruction& instruction, Lists& lists, Visit visit) {
  const auto& kinds = infoOf(instruction.opcode).operands;
  for (unsigned rest = kInputOperands[static_cast<size_t>(instruction.opcode)]; rest != 0; rest &= rest - 1) {
    const int index = std::countr_zero(rest);
    if (kinds[index] != OperandKind::List) {
      visit(instruction.operands[index]);
    } else {
      for (auto& input : listAt(lists, instruction.operands[index])) visit(input);
    }
  }
}

}  // namespace cvm
