// The number of each opcode in a file. A row of opcodes.inc that has widths stands for one opcode for each.
//
// A number below 128 takes one byte, so the rows without widths come first, then the arithmetic of `Int`, and
// then that of the other types in turn. New rows go at the end of the table, and get numbers after all of
// those.
#pragma once

#include "vm/bytecode/opcode.h"

namespace cvm {

struct TypedOpcode {
  Opcode opcode;
  TypeKind width;
};

struct OpcodeNumbers {
  static constexpr size_t kColumns = kNumberKindCount + 1;
  static constexpr size_t columnOf(TypeKind width) {
    return isConcreteNumber(width) ? static_cast<size_t>(width) : kColumns - 1;
  }

  std::array<TypedOpcode, kOpcodes.size() * kColumns> opcodes{};  // By number.
  std::array<std::array<uint16_t, kColumns>, kOpcodes.size()> numbers{};
  uint16_t count = 0;
};

inline constexpr OpcodeNumbers kOpcodeNumbers = [] {
  OpcodeNumbers table;
  const auto add = [&](size_t row, TypeKind width) {
    const auto opcode = static_cast<Opcode>(row);
    if (!hasWidth(opcode, width)) return;
    table.numbers[row][OpcodeNumbers::columnOf(width)] = table.count;
    table.opcodes[table.count++] = {opcode, width};
  };
  std::array<TypeKind, OpcodeNumbers::kColumns> widths{TypeKind::Invalid, TypeKind::Int};
  for (size_t kind = 0, next = 2; kind < kNumberKindCount; ++kind) {
    if (static_cast<TypeKind>(kind) != TypeKind::Int) widths[next++] = static_cast<TypeKind>(kind);
  }
  constexpr size_t kFirstRows = static_cast<size_t>(Opcode::ConvertNumber) + 1;
  for (const TypeKind width : widths) {
    for (size_t row = 0; row < kFirstRows; ++row) add(row, width);
  }
  for (size_t row = kFirstRows; row < kOpcodes.size(); ++row) {
    for (const TypeKind width : widths) add(row, width);
  }
  return table;
}();

/// An opcode with a width that it does not have gets a number that no opcode has.
constexpr uint32_t numberOf(Opcode opcode, TypeKind width) {
  if (!hasWidth(opcode, width)) return kOpcodeNumbers.count;
  return kOpcodeNumbers.numbers[static_cast<size_t>(opcode)][OpcodeNumbers::columnOf(width)];
}

}  // namespace cvm
