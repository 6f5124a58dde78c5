// Checks that every operand names something that exists, as the opcode table describes it.
#include "runtime/number/traits.h"
#include "vm/bytecode/verify/passes.h"

namespace cvm {
namespace {

/// One more than the largest operand of this kind.
uint64_t boundOf(OperandKind kind, const Module& module, const Function& function) {
  switch (kind) {
    case OperandKind::Unused: return UINT64_MAX;
    case OperandKind::Out:
    case OperandKind::In:
    case OperandKind::InOut: return function.registers.size();
    case OperandKind::List: return function.lists.size();
    case OperandKind::Target: return function.code.size();
    case OperandKind::Literal: return module.constants.size();
    case OperandKind::Function: return module.functions.size();
    case OperandKind::Global: return module.globals.size();
    case OperandKind::Builtin: return module.builtins.size();
    case OperandKind::Name: return module.names.size();
    case OperandKind::TypeName: return module.types.size();
    case OperandKind::Number: return UINT64_MAX;
  }
  return 0;
}

class OperandChecker {
 public:
  OperandChecker(const Module& module, const Function& function)
      : module_(module), function_(function), listBudget_(function.lists.size()) {}

  void check(size_t index) {
    const Instruction& instruction = function_.code[index];
    if (static_cast<size_t>(instruction.opcode) >= kOpcodes.size())
      fail(Fault::Index, index, "unknown opcode");
    const OpcodeInfo& info = infoOf(instruction.opcode);
    if (!hasWidth(instruction.opcode, instruction.width))
      fail(Fault::OperandType, index, "the opcode has no such width");
    if (instruction.position >= module_.positions.size()) fail(Fault::Position, index, "it does not exist");
    for (size_t slot = 0; slot < kMaxOperands; ++slot) {
      const OperandKind kind = info.operands[slot];
      const uint32_t operand = instruction.operands[slot];
      if (operand >= boundOf(kind, module_, function_)) {
        fail(kind == OperandKind::Target ? Fault::Jump : Fault::Index, index,
             "the operand " + std::to_string(operand) + " is out of range");
      }
      if (kind == OperandKind::List) checkList(index, operand);
    }
  }

 private:
  [[noreturn]] void fail(Fault fault, size_t index, std::string_view detail) const {
    refuse(fault, function_, index, detail);
  }

  void checkList(size_t index, uint32_t position) {
    const size_t size = function_.lists[position];
    if (size >= function_.lists.size() - position) fail(Fault::Index, index, "the list is cut short");
    // Were one long list used by many instructions, every later pass would take quadratic time.
    if (size > listBudget_) fail(Fault::TooComplex, index, "instructions share a list");
    listBudget_ -= size;
    for (const Register input : listAt(function_.lists, position)) {
      if (input >= function_.registers.size()) fail(Fault::Index, index, "a listed register does not exist");
    }
  }

  const Module& module_;
  const Function& function_;
  size_t listBudget_;
};

}  // namespace

void checkOperands(const Module& module, const Function& function) {
  OperandChecker checker(module, function);
  for (size_t index = 0; index < function.code.size(); ++index) checker.check(index);
  if (function.code.empty() || function.code.back().fallsThrough()) {
    refuse(Fault::FallsOffEnd, "control runs past the last instruction of `" + function.name + "`");
  }
}

}  // namespace cvm
