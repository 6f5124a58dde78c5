// The opcode table says what each operand is, so this file knows no opcode by name.
#include "vm/bytecode/instruction_codec.h"

#include <algorithm>

#include "vm/bytecode/opcode_numbers.h"

namespace cvm {
namespace {

enum InputTag : uint8_t { kConstantTag = 1, kIntegerTag = 3 };

/// A larger constant is shorter in the table once it is used twice.
constexpr int64_t kLargestInteger = 2047;

TypeKind integerKind(TypeKind width) { return width != TypeKind::Invalid ? width : TypeKind::Int; }

/// The value of a constant, if it is a small number of this kind.
std::optional<int64_t> smallValueOf(const Module& module, const Constant& constant, TypeKind kind) {
  if (constant.type >= module.types.size() || module.types[constant.type].kind != kind) return std::nullopt;
  auto value = static_cast<int64_t>(constant.bits);
  if (isTaggedNumber(kind)) {
    if (constant.bytes.size() > 2) return std::nullopt;
    value = 0;
    for (size_t byte = constant.bytes.size(); byte-- > 0;)
      value = value << 8 | static_cast<uint8_t>(constant.bytes[byte]);
    if (constant.bits != 0) value = -value;
  }
  return value >= -kLargestInteger && value <= kLargestInteger ? std::optional(value) : std::nullopt;
}

Constant constantFor(TypeIndex type, TypeKind kind, int64_t value) {
  if (isRawNumber(kind)) return {type, static_cast<uint64_t>(value), {}};
  Constant constant{type, value < 0 ? 1U : 0U, {}};
  for (int64_t magnitude = std::abs(value); magnitude != 0; magnitude >>= 8)
    constant.bytes += static_cast<char>(magnitude);
  return constant;
}

uint32_t narrowed(uint64_t number) {
  if (number >= kImmediateBit) ArchiveReader::fail("an operand is too large");
  return static_cast<uint32_t>(number);
}

}  // namespace

uint32_t InstructionWriter::numberOfConstant(uint32_t index) {
  if (index >= numbers_.size()) return kImmediateBit - 1;
  if (numbers_[index] == kNoIndex) {
    numbers_[index] = static_cast<uint32_t>(constants_.size());
    constants_.push_back(module_.constants[index]);
  }
  return numbers_[index];
}

uint64_t InstructionWriter::encodeInput(uint32_t input, TypeKind width) {
  if (!isImmediateInput(input)) return uint64_t{input} << 1;
  const uint32_t index = input & ~kImmediateBit;
  const std::optional<int64_t> value =
      index < numbers_.size() ? smallValueOf(module_, module_.constants[index], integerKind(width))
                              : std::nullopt;
  return value ? zigzag(*value) << 2 | kIntegerTag : uint64_t{numberOfConstant(index)} << 2 | kConstantTag;
}

void InstructionWriter::write(ArchiveWriter& out, const Function& packed) {
  out.field(uint64_t{packed.code.size()});
  for (size_t index = 0; index < packed.code.size(); ++index) {
    const Instruction& instruction = packed.code[index];
    out.field(numberOf(instruction.opcode, instruction.width));
    for (size_t slot = 0; slot < kMaxOperands; ++slot) {
      const uint32_t operand = instruction.operands[slot];
      switch (infoOf(instruction.opcode).operands[slot]) {
        case OperandKind::Unused: break;
        case OperandKind::In: out.field(encodeInput(operand, instruction.width)); break;
        case OperandKind::Literal: out.field(encodeInput(operand | kImmediateBit, instruction.width)); break;
        case OperandKind::Target: out.field(zigzag(int64_t{operand} - static_cast<int64_t>(index))); break;
        case OperandKind::List: {
          const auto inputs = holdsListAt(packed.lists, operand) ? listAt(packed.lists, operand)
                                                                 : std::span<const Register>();
          out.field(uint64_t{inputs.size()});
          for (const uint32_t input : inputs) out.field(encodeInput(input, instruction.width));
          break;
        }
        default: out.field(operand);
      }
    }
  }
}

uint32_t InstructionReader::smallInteger(TypeKind kind, int64_t value) {
  if (std::abs(value) > kLargestInteger) ArchiveReader::fail("an immediate is too large");
  std::optional<TypeIndex>& type = numberTypes_[static_cast<size_t>(kind)];
  if (!type)
    type = static_cast<TypeIndex>(std::ranges::find(module_.types, kind, &TypeEntry::kind) -
                                  module_.types.begin());
  const auto [known, isNew] =
      smallIntegers_.try_emplace(zigzag(value) << 8 | static_cast<uint8_t>(kind), module_.constants.size());
  if (isNew) module_.constants.push_back(constantFor(*type, kind, value));
  return known->second;
}

uint32_t InstructionReader::decodeInput(uint64_t code, TypeKind width) {
  if (code % 2 == 0) return narrowed(code >> 1);
  const bool isInteger = code % 4 == kIntegerTag;
  return kImmediateBit |
         (isInteger ? smallInteger(integerKind(width), unzigzag(code >> 2)) : narrowed(code >> 2));
}

void InstructionReader::read(ArchiveReader& in, Function& packed) {
  in.list(packed.code, [&](Instruction& instruction) {
    const uint64_t number = in.number();
    if (number >= kOpcodeNumbers.count) ArchiveReader::fail("unknown opcode");
    instruction.opcode = kOpcodeNumbers.opcodes[number].opcode;
    instruction.width = kOpcodeNumbers.opcodes[number].width;
    for (size_t slot = 0; slot < kMaxOperands; ++slot) {
      uint32_t& operand = instruction.operands[slot];
      switch (infoOf(instruction.opcode).operands[slot]) {
        case OperandKind::Unused: break;
        case OperandKind::In: operand = decodeInput(in.number(), instruction.width); break;
        case OperandKind::Literal:
          operand = decodeInput(in.number(), instruction.width) ^ kImmediateBit;
          break;
        case OperandKind::Target:
          operand = static_cast<uint32_t>(packed.code.size() - 1 + unzigzag(in.number()));
          break;
        case OperandKind::List:
          operand = static_cast<uint32_t>(packed.lists.size());
          packed.lists.push_back(narrowed(in.number()));
          for (uint32_t left = packed.lists.back(); left > 0; --left)
            packed.lists.push_back(decodeInput(in.number(), instruction.width));
          break;
        default: operand = narrowed(in.number());
      }
    }
  });
}

}  // namespace cvm
