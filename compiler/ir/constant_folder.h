// Works out instructions on constants with the runtime's own arithmetic, so the two cannot disagree.
// Only numbers that fit a word are folded, and an operation that would abort is left to do so when it runs.
#pragma once

#include <memory>
#include <optional>

#include "compiler/ir/pools.h"
#include "runtime/word.h"

namespace cvm {
struct Runtime;
}

namespace cvm::ir {

class ConstantFolder {
 public:
  explicit ConstantFolder(Pools& pools);
  ~ConstantFolder();

  // Operands and results are indices of constants. `right` is ignored by an instruction that has one input.
  std::optional<uint32_t> calculate(const Instruction& instruction, uint32_t left, uint32_t right);
  /// Whether a conditional jump is taken.
  std::optional<bool> decide(Opcode jump, uint32_t left, uint32_t right) const;

  /// Whether it is a number or a Bool that a step could hold as an immediate.
  bool isSmallScalar(uint32_t constant) const;
  uint32_t emptyText() { return pools_.constant(primitive(TypeKind::String), 0); }

 private:
  std::optional<Word> wordOf(uint32_t constant) const;
  const Type* typeOf(uint32_t constant) const { return pools_.typeAt(pools_.constantAt(constant).type); }

  Pools& pools_;
  std::unique_ptr<Runtime> runtime_;  // Made when it is first needed.
};

}  // namespace cvm::ir
