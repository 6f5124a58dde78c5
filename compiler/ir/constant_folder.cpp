// Moves numbers between the pool and a scratch runtime, whose small budget stops any costly operation.
#include "compiler/ir/constant_folder.h"

#include "runtime/abort.h"
#include "runtime/number/arithmetic.h"

namespace cvm::ir {
namespace {

/// Enough for any result that fits a word, and too little for a huge shift to be tried.
constexpr uint64_t kBudget = 16;

}  // namespace

ConstantFolder::ConstantFolder(Pools& pools) : pools_(pools) {}
ConstantFolder::~ConstantFolder() = default;

std::optional<Word> ConstantFolder::wordOf(uint32_t constant) const {
  const Constant& value = pools_.constantAt(constant);
  const Form form = typeOf(constant)->form;
  if (form == Form::Raw || typeOf(constant)->isComposite(CompositeKind::Enum)) return value.bits;
  if (form != Form::Tagged || value.bytes.size() >= sizeof(Word)) return std::nullopt;
  int64_t magnitude = 0;
  for (size_t index = value.bytes.size(); index-- > 0;)
    magnitude = magnitude << 8 | static_cast<uint8_t>(value.bytes[index]);
  return makeSmall(value.bits != 0 ? -magnitude : magnitude);
}

bool ConstantFolder::isSmallScalar(uint32_t constant) const {
  const std::optional<Word> word = wordOf(constant);
  return word && static_cast<int64_t>(*word) == static_cast<int32_t>(*word);
}

std::optional<uint32_t> ConstantFolder::calculate(const Instruction& instruction, uint32_t left,
                                                  uint32_t right) {
  const bool isUnary = instruction.opcode == Opcode::Negate || instruction.opcode == Opcode::ConvertNumber;
  const std::optional<Word> first = wordOf(left);
  const std::optional<Word> second = isUnary ? first : wordOf(right);
  if (!first || !second) return std::nullopt;
  if (!runtime_) runtime_ = std::make_unique<Runtime>();
  runtime_->meter.reset(kBudget);

  const TypeKind kind = instruction.width;
  Word result = 0;
  try {
    if (instruction.opcode == Opcode::Negate) {
      result = negate(*runtime_, kind, *first);
    } else if (instruction.opcode == Opcode::ConvertNumber) {
      result = convertNumber(*runtime_, *first, typeOf(left)->kind, kind);
    } else {
      result = cvm::calculate(*runtime_, arithmeticOf(instruction.opcode), kind, *first, *second);
    }
  } catch (const Abort&) {
    return std::nullopt;
  }
  if (isRawNumber(kind)) return pools_.constant(primitive(kind), result);
  if (!isSmall(result)) return std::nullopt;
  return pools_.number(primitive(kind), smallValue(result));
}

std::optional<bool> ConstantFolder::decide(Opcode jump, uint32_t left, uint32_t right) const {
  if (jump == Opcode::JumpIfNil || jump == Opcode::JumpIfNotNil) {
    return typeOf(left)->is(TypeKind::Optional) == (jump == Opcode::JumpIfNil);
  }
  const std::optional<Word> first = wordOf(left);
  if (!first) return std::nullopt;
  if (jump == Opcode::JumpIf || jump == Opcode::JumpIfNot) return (*first != 0) == (jump == Opcode::JumpIf);

  const std::optional<Word> second = wordOf(right);
  const TypeKind kind = typeOf(left)->kind;
  if (!second || typeOf(right) != typeOf(left)) return std::nullopt;
  if (jump == Opcode::JumpIfEqual || jump == Opcode::JumpIfNotEqual)
    return (*first == *second) == (jump == Opcode::JumpIfEqual);
  if (!isConcreteNumber(kind)) return std::nullopt;
  const int order = compareNumbers(kind, *first, *second);
  return jump == Opcode::JumpIfLess ? order < 0 : order <= 0;
}

}  // namespace cvm::ir
