// Each analysis builds on those before it.
#include "vm/loader/function_plan.h"

#include "vm/loader/linker.h"

namespace cvm {
namespace {

std::vector<const Type*> registerTypes(const Routine& routine) {
  std::vector<const Type*> types;
  types.reserve(routine.function->registers.size());
  for (const TypeIndex index : routine.function->registers)
    types.push_back(routine.instance->resolved.types[index]);
  return types;
}

}  // namespace

FunctionPlan::FunctionPlan(MachineState& machine, Routine& translated)
    : vm(machine),
      routine(translated),
      instance(*routine.instance),
      function(*routine.function),
      types(registerTypes(routine)),
      graph(function, routine.type->types.size()),
      ownership(routine, graph, types),
      frame(routine, graph, types, ownership) {}

std::optional<Word> FunctionPlan::constantIn(Register value) const {
  const FlowGraph::Use& use = graph.uses[value];
  // An owned register has a count to release, so its slot must be written whatever its readers do.
  if (use.writes != 1 || use.isParameter || ownership.isOwned(value)) return std::nullopt;
  const Instruction& write = function.code[use.lastWrite];
  if (write.opcode != Opcode::Constant) return std::nullopt;
  return constantOf(vm, instance, write.operands[1]);
}

}  // namespace cvm
