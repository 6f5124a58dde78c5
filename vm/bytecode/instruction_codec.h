// Packed instructions as bytes: the number of the opcode, and then one number for each operand.
//
//   an input      2r        the register r
//                 4k + 1    the constant k
//                 4z + 3    a small integer, zigzagged, of the opcode's width or else an `Int`
//   a list        its size, and then its inputs
//   a target      its distance, zigzagged
//   any other     itself
#pragma once

#include <optional>
#include <unordered_map>

#include "vm/bytecode/archive.h"
#include "vm/bytecode/packing.h"

namespace cvm {

class InstructionWriter {
 public:
  explicit InstructionWriter(const Module& module)
      : module_(module), numbers_(module.constants.size(), kNoIndex) {}

  void write(ArchiveWriter& out, const Function& packed);

  /// The constants that the code written so far has named, in the order of the numbers that it gave them.
  const std::vector<Constant>& constants() const { return constants_; }

 private:
  uint64_t encodeInput(uint32_t input, TypeKind width);
  uint32_t numberOfConstant(uint32_t index);

  const Module& module_;
  std::vector<uint32_t> numbers_;
  std::vector<Constant> constants_;
};

/// Adds to Module::constants those that were written as small integers.
class InstructionReader {
 public:
  explicit InstructionReader(Module& module) : module_(module) {}

  void read(ArchiveReader& in, Function& packed);

 private:
  uint32_t decodeInput(uint64_t code, TypeKind width);
  uint32_t smallInteger(TypeKind kind, int64_t value);

  Module& module_;
  std::array<std::optional<TypeIndex>, kNumberKindCount> numberTypes_;
  std::unordered_map<uint64_t, uint32_t> smallIntegers_;
};

}  // namespace cvm
