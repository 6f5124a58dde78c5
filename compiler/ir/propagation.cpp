// One forward walk that remembers where each register's value came from.
//
// What is learnt about a register that is written once holds everywhere after it, provided that the source
// of the value is not written again. Anything else holds to the end of the block, or until either is written.
#include <algorithm>
#include <utility>

#include "compiler/ir/constant_folder.h"
#include "compiler/ir/passes.h"
#include "compiler/ir/usage.h"
#include "compiler/ir/value_kinds.h"

namespace cvm::ir {
namespace {

struct Origin {
  enum class Kind : uint8_t { Unknown, Constant, Move, Convert };

  Kind kind = Kind::Unknown;
  uint32_t source = 0;        // A constant, or a register.
  uint32_t block = kNoIndex;  // The only block in which this holds, or kNoIndex for all.
  uint32_t writtenAt = 0;
};

/// Whether this operand of `opcode` may be any register that fits, and not only one of a certain type.
bool acceptsSubtype(Opcode opcode, size_t operand) {
  switch (opcode) {
    case Opcode::Return: return true;
    case Opcode::Move:
    case Opcode::Append:
    case Opcode::SetCell:
    case Opcode::SetGlobal:
    case Opcode::GetField: return operand == 1;
    case Opcode::SetField:
    case Opcode::SetElement:
    case Opcode::SetEntry: return operand == 2;
    case Opcode::InsertEntry: return operand == 3;
    default: return false;
  }
}

bool isUnaryTest(Opcode opcode) { return opcode >= Opcode::JumpIf && opcode <= Opcode::JumpIfNotNil; }

class Propagation {
 public:
  Propagation(Function& function, ConstantFolder& folder) : function_(function), folder_(folder) {}

  void run() {
    testForcedOptionals();
    isolateLeadingTests();
    usage_ = usageOf(function_);
    origins_.resize(function_.registers.size());
    indices_ = blockIndices(function_);
    for (block_ = 0; block_ < function_.blocks.size(); ++block_) visit(function_.blocks[block_]);
  }

 private:
  /// Where `!` opens a block that a known nil falls into, adds a test that sends a nil to an abort of its
  /// own. Each way into the block can then go past that test.
  void testForcedOptionals() {
    for (size_t index = 1, count = function_.blocks.size(); index < count; ++index) {
      const std::vector<Instruction>& before = function_.blocks[index - 1].code;
      std::vector<Instruction>& code = function_.blocks[index].code;
      if (before.empty() || code.empty() || before.back().opcode != Opcode::Constant) continue;
      Instruction nil = before.back();
      Instruction force = code.front();
      const Register optional = nil.operands[0];
      if (force.opcode != Opcode::Unwrap || force.operands[1] != optional ||
          function_.blocks[index - 1].isPreheader)
        continue;
      if (folder_.decide(Opcode::JumpIfNil, nil.operands[1], nil.operands[1]) != true) continue;

      const Label failure = function_.addLabel();
      code.insert(code.begin(),
                  {.opcode = Opcode::JumpIfNil, .operands = {optional, failure}, .position = force.position});
      force.operands = {function_.addRegister(typeOf(force.operands[0])),
                        nil.operands[0] = function_.addRegister(typeOf(optional))};
      const Register message = function_.addRegister(primitive(TypeKind::String));
      const auto unreachable = static_cast<uint32_t>(FailReason::Unreachable);
      function_.blocks.push_back(
          {failure,
           {nil,
            force,
            {.opcode = Opcode::Constant,
             .operands = {message, folder_.emptyText()},
             .position = force.position},
            {.opcode = Opcode::Fail, .operands = {unreachable, message}, .position = force.position}}});
    }
  }

  /// Gives a label to what follows a test at the start of a block, so that a jump can go past the test.
  void isolateLeadingTests() {
    const auto startsWithTest = [](const Block& block) {
      return block.code.size() > 1 && isUnaryTest(block.code[0].opcode);
    };
    if (std::none_of(function_.blocks.begin() + 1, function_.blocks.end(), startsWithTest)) return;
    std::vector<Block> blocks;
    for (Block& block : function_.blocks) {
      if (startsWithTest(block)) {
        blocks.push_back({std::exchange(block.label, function_.addLabel()), {block.code[0]}});
        block.code.erase(block.code.begin());
      }
      blocks.push_back(std::move(block));
    }
    function_.blocks = std::move(blocks);
  }

  void visit(Block& block) {
    size_t kept = 0;
    for (Instruction& instruction : block.code) {
      ++number_;
      if (kept > 0 && !block.code[kept - 1].fallsThrough()) continue;
      substituteInputs(instruction);
      if (!simplify(instruction)) continue;
      if (instruction.jumps()) instruction.target() = beyondKnownTest(instruction.target());
      if (instruction.writesRegister()) record(instruction);
      block.code[kept++] = instruction;
    }
    block.code.resize(kept);
    if (kept == 0 || !block.code.back().fallsThrough() || block.isPreheader ||
        block_ + 1 == function_.blocks.size())
      return;
    const Label next = function_.blocks[block_ + 1].label;
    if (const Label beyond = beyondKnownTest(next); beyond != next) {
      block.code.push_back(
          {.opcode = Opcode::Jump, .operands = {beyond}, .position = block.code.back().position});
    }
  }

  const Type* typeOf(Register value) const { return function_.registers[value]; }

  Origin originOf(Register value) const {
    const Origin& origin = origins_[value];
    if (origin.block != kNoIndex && origin.block != block_) return {};
    if (origin.kind != Origin::Kind::Constant && origins_[origin.source].writtenAt > origin.writtenAt)
      return {};
    return origin;
  }

  /// A temporary that is only assigned to a variable is better left unread, and computed in the variable.
  bool isWorthForwarding(const Instruction& copy) const {
    if (copy.opcode != Opcode::Move && copy.opcode != Opcode::Convert) return false;
    const Register result = copy.operands[0];
    const Register source = copy.operands[1];
    const bool isTemporary =
        usage_[source].writes == 1 && usage_[source].reads == 1 && typeOf(source) == typeOf(result);
    return source != result && !(isTemporary && usage_[result].writes > 1);
  }

  void record(const Instruction& instruction) {
    const Register result = instruction.operands[0];
    Origin origin{.source = instruction.operands[1], .writtenAt = number_};
    bool isLasting = usage_[result].writes == 1;
    if (instruction.opcode == Opcode::Constant) {
      origin.kind = Origin::Kind::Constant;
    } else if (isWorthForwarding(instruction)) {
      origin.kind = instruction.opcode == Opcode::Move ? Origin::Kind::Move : Origin::Kind::Convert;
      isLasting = isLasting && usage_[origin.source].lastWrite < number_;
    } else {
      origin.source = result;
    }
    origin.block = isLasting ? kNoIndex : block_;
    origins_[result] = origin;
  }

  void substitute(Register& input, bool maySubtype) const {
    const Origin origin = originOf(input);
    if (origin.kind != Origin::Kind::Move) return;
    // A `Never?` fits an optional of any form, and so does not say what form the instruction works in.
    const bool hasForm = !withoutOptionals(typeOf(origin.source))->is(TypeKind::Never);
    if (typeOf(origin.source) == typeOf(input) || (maySubtype && hasForm)) input = origin.source;
  }

  void substituteInputs(Instruction& instruction) {
    const auto& kinds = infoOf(instruction.opcode).operands;
    for (size_t index = 0; index < kMaxOperands; ++index) {
      if (kinds[index] == OperandKind::In) {
        substitute(instruction.operands[index], acceptsSubtype(instruction.opcode, index));
      } else if (kinds[index] == OperandKind::List) {
        const bool maySubtype = instruction.opcode == Opcode::Call ||
                                instruction.opcode == Opcode::NewArray ||
                                instruction.opcode == Opcode::Construct;
        for (Register& input : listAt(function_.lists, instruction.operands[index]))
          substitute(input, maySubtype);
      }
    }
  }

  std::optional<uint32_t> constantIn(Register value) const {
    const Origin origin = originOf(value);
    return origin.kind == Origin::Kind::Constant ? std::optional(origin.source) : std::nullopt;
  }

  /// The register whose value the optional in `value` certainly holds.
  std::optional<Register> payloadOf(Register value) const {
    const Origin origin = originOf(value);
    const bool isWrapped = origin.kind == Origin::Kind::Move || origin.kind == Origin::Kind::Convert;
    if (!isWrapped || typeOf(value)->element != typeOf(origin.source) ||
        typeOf(origin.source)->is(TypeKind::Optional))
      return std::nullopt;
    // A value of a top type may itself be nil.
    const Type* type = typeOf(origin.source);
    return isPrimitive(type->kind) && needsTransfer(type) ? std::nullopt : std::optional(origin.source);
  }

  std::optional<bool> outcomeOf(const Instruction& jump) const {
    const bool testsNil = jump.opcode == Opcode::JumpIfNil || jump.opcode == Opcode::JumpIfNotNil;
    if (testsNil && payloadOf(jump.operands[0])) return jump.opcode == Opcode::JumpIfNotNil;
    const std::optional<uint32_t> left = constantIn(jump.operands[0]);
    const std::optional<uint32_t> right = isUnaryTest(jump.opcode) ? left : constantIn(jump.operands[1]);
    return left && right ? folder_.decide(jump.opcode, *left, *right) : std::nullopt;
  }

  /// Where a jump forward to `target` ends up, if that block is just a test of something that is known here.
  Label beyondKnownTest(Label target) const {
    const uint32_t index = indices_[target];
    const Block& block = function_.blocks[index];
    if (index <= block_ || block.isPreheader || block.code.size() != 1 || !isUnaryTest(block.code[0].opcode))
      return target;
    if (function_.blocks[index - 1].isPreheader) return target;
    const std::optional<bool> isTaken = outcomeOf(block.code[0]);
    if (!isTaken) return target;
    return *isTaken ? block.code[0].target() : function_.blocks[index + 1].label;
  }

  static void rewrite(Instruction& instruction, Opcode opcode, uint32_t source) {
    instruction = {
        .opcode = opcode, .operands = {instruction.operands[0], source}, .position = instruction.position};
  }

  /// Returns false if the instruction does nothing.
  bool simplify(Instruction& instruction) {
    const Opcode opcode = instruction.opcode;
    const auto& operands = instruction.operands;
    if (opcode == Opcode::Move) {
      if (operands[0] == operands[1]) return false;
      if (const auto constant = constantIn(operands[1])) rewrite(instruction, Opcode::Constant, *constant);
    } else if (opcode == Opcode::Unwrap) {
      if (const auto payload = payloadOf(operands[1])) rewrite(instruction, Opcode::Move, *payload);
    } else if (opcode == Opcode::ForceCast) {
      // Inlining may show a cast to be of a composite back to its own type.
      const Origin origin = originOf(operands[1]);
      const bool isRoundTrip =
          origin.kind == Origin::Kind::Move && typeOf(origin.source) == typeOf(operands[0]);
      if (isRoundTrip && typeOf(operands[0])->is(TypeKind::Composite))
        rewrite(instruction, Opcode::Move, origin.source);
    } else if (infoOf(opcode).widths != Widths::None) {
      const std::optional<uint32_t> left = constantIn(operands[1]);
      const auto right = infoOf(opcode).operands[2] == OperandKind::In ? constantIn(operands[2]) : left;
      const auto result = left && right ? folder_.calculate(instruction, *left, *right) : std::nullopt;
      if (result) rewrite(instruction, Opcode::Constant, *result);
    } else if (instruction.jumps() && opcode != Opcode::Jump) {
      const std::optional<bool> isTaken = outcomeOf(instruction);
      if (isTaken && !*isTaken) return false;
      if (isTaken)
        instruction = {
            .opcode = Opcode::Jump, .operands = {instruction.target()}, .position = instruction.position};
    }
    return true;
  }

  Function& function_;
  ConstantFolder& folder_;
  std::vector<Usage> usage_;
  std::vector<Origin> origins_;
  std::vector<uint32_t> indices_;
  uint32_t block_ = 0;
  uint32_t number_ = 0;
};

}  // namespace

void propagateValues(Function& function, ConstantFolder& folder) { Propagation(function, folder).run(); }

}  // namespace cvm::ir
