// A receiver is known if its register is written once, by a Move from a composite that is not written later.
#include "compiler/ir/devirtualization.h"

#include <algorithm>

#include "compiler/ir/usage.h"

namespace cvm::ir {

Devirtualizer::Devirtualizer(const std::deque<Function>& functions, const Module& module, const Pools& pools)
    : functions_(functions), pools_(pools) {
  for (const TypeDefinition& each : module.definitions) definitions_.emplace(pools.typeAt(each.type), &each);
}

void Devirtualizer::run(Function& function) {
  const auto isIntersection = [](const Type* type) { return type->is(TypeKind::Intersection); };
  if (std::none_of(function.registers.begin(), function.registers.end(), isIntersection)) return;
  const std::vector<Usage> usage = usageOf(function);
  std::vector<Register> widenedFrom(usage.size(), kNoRegister);
  uint32_t number = 0;
  for (Block& block : function.blocks) {
    for (Instruction& instruction : block.code) {
      ++number;
      if (instruction.opcode == Opcode::CallMethod) {
        const Register receiver = widenedFrom[listAt(function.lists, instruction.operands[2])[0]];
        if (receiver != kNoRegister) callDirectly(function, instruction, receiver);
      } else if (instruction.opcode == Opcode::Move) {
        const Register source = instruction.operands[1];
        const bool isSettled = usage[instruction.operands[0]].writes == 1 && usage[source].lastWrite < number;
        if (isSettled && function.registers[source]->is(TypeKind::Composite))
          widenedFrom[instruction.operands[0]] = source;
      }
    }
  }
}

void Devirtualizer::callDirectly(Function& function, Instruction& call, Register receiver) {
  const auto* method = findMethod(function.registers[receiver], pools_.nameAt(call.operands[1]));
  if (method == nullptr || functions_[method->function].type->element != function.registers[call.operands[0]])
    return;
  listAt(function.lists, call.operands[2])[0] = receiver;
  call.opcode = Opcode::Call;
  call.operands[1] = method->function;
}

const TypeDefinition::Method* Devirtualizer::findMethod(const Type* composite, std::string_view name) {
  const auto definition = definitions_.find(composite);
  if (definition == definitions_.end()) return nullptr;
  const auto describe = [](const TypeDefinition::Method& method) {
    return Methods::Entry{method.name, &method};
  };
  return methods_.try_emplace(composite, definition->second->methods, describe).first->second.find(name);
}

}  // namespace cvm::ir
