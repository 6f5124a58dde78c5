// Runs lowering and the optimiser, and then flattens each function into bytecode.
#include "compiler/emit/generate.h"

#include "compiler/emit/locals.h"
#include "compiler/emit/reachability.h"
#include "compiler/ir/optimizer.h"
#include "compiler/ir/passes.h"
#include "compiler/lower/program_lowering.h"

namespace cvm {
namespace {

/// Lays the blocks end to end, and numbers the registers that are still in use in order of appearance.
class FunctionEmitter {
 public:
  FunctionEmitter(const ir::Function& source, ir::Pools& pools)
      : source_(source), pools_(pools), numbers_(source.registers.size(), kNoIndex) {}

  Function run() {
    result_.name = source_.name;
    result_.location = source_.location;
    result_.type = pools_.type(source_.type);
    result_.isClosure = source_.isClosure;
    result_.isMethod = source_.isMethod;
    result_.isDebugged = source_.isDebugged;
    if (source_.blocks.empty()) return std::move(result_);
    for (const Type* capture : source_.captures) result_.captures.push_back(pools_.type(capture));
    for (Register parameter = 0; parameter < source_.parameterCount(); ++parameter) number(parameter);

    std::vector<uint32_t> addresses(source_.labelCount);
    result_.code.reserve(source_.instructionCount());
    for (const ir::Block& block : source_.blocks) {
      addresses[block.label] = static_cast<uint32_t>(result_.code.size());
      for (const Instruction& instruction : block.code) add(instruction);
    }
    for (Instruction& instruction : result_.code) {
      if (instruction.jumps()) instruction.target() = addresses[instruction.target()];
    }
    result_.labels = source_.labels;
    result_.locals = source_.isDebugged ? exactLocals(source_, result_, numbers_, addresses)
                                        : findLocals(source_, result_, numbers_, pools_);
    return std::move(result_);
  }

 private:
  Register number(Register original) {
    if (numbers_[original] == kNoIndex) {
      numbers_[original] = static_cast<Register>(result_.registers.size());
      result_.registers.push_back(pools_.type(source_.registers[original]));
    }
    return numbers_[original];
  }

  void add(Instruction instruction) {
    for (size_t index = 0; index < kMaxOperands; ++index) {
      uint32_t& operand = instruction.operands[index];
      const OperandKind kind = infoOf(instruction.opcode).operands[index];
      if (kind == OperandKind::Out || kind == OperandKind::In || kind == OperandKind::InOut) {
        operand = number(operand);
      } else if (kind == OperandKind::List) {
        const auto members = listAt(source_.lists, operand);
        operand = static_cast<uint32_t>(result_.lists.size());
        result_.lists.push_back(static_cast<Register>(members.size()));
        for (const Register member : members) result_.lists.push_back(number(member));
      }
    }
    result_.code.push_back(instruction);
  }

  const ir::Function& source_;
  ir::Pools& pools_;
  std::vector<Register> numbers_;
  Function result_;
};

}  // namespace

Module generateModule(const CheckedProgram& program, TypeTable& types, const GenerateOptions& options) {
  const TypeTable::Ration ration(types);
  Module module;
  module.location = moduleLocation(program);
  module.optimized = options.optimize;
  ir::Pools pools(module);
  std::deque<ir::Function> functions = ProgramLowering(program, types, options, module, pools).run();
  if (options.optimize) ir::optimize(functions, module, pools);
  module.functions.reserve(functions.size());
  for (ir::Function& function : functions) {
    // Lowering leaves code after a `panic`, which reads registers that nothing writes.
    if (!options.optimize && !function.blocks.empty())
      options.isDebugged ? ir::emptyUnreachableBlocks(function) : ir::simplifyControlFlow(function);
    module.functions.push_back(FunctionEmitter(function, pools).run());
  }
  dropUnreachableFunctions(module, options);
  return module;
}

}  // namespace cvm
