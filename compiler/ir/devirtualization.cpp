// A receiver is known if its register is written once, by a Move from a composite that is not written later.
// So is one that is read through a reference which came in that way from a reference to a composite.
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
  std::vector<Instruction*> followed(usage.size());  // By its result, the Dereference of a widened reference.
  forEachInstruction(function, [&](Instruction& instruction, uint32_t number) {
    const auto [result, source, list, unused] = instruction.operands;
    if (instruction.opcode == Opcode::CallMethod) {
      const Register receiver = listAt(function.lists, list)[0];
      if (widenedFrom[receiver] != kNoRegister) {
        callDirectly(function, instruction, widenedFrom[receiver], function.registers[widenedFrom[receiver]]);
      } else if (Instruction* dereference = followed[receiver]) {
        const Register reference = widenedFrom[dereference->operands[1]];
        const Type* composite = function.registers[reference]->element;
        if (!callDirectly(function, instruction, receiver, composite)) return;
        function.registers[receiver] = composite;
        dereference->operands[1] = reference;
      }
    } else if (instruction.opcode == Opcode::Move) {
      const Type* type = function.registers[source];
      const bool isSettled = usage[result].writes == 1 && usage[source].lastWrite < number;
      if (isSettled && (type->is(TypeKind::Reference) ? type->element : type)->is(TypeKind::Composite))
        widenedFrom[result] = source;
    } else if (instruction.opcode == Opcode::Dereference) {
      if (widenedFrom[source] != kNoRegister && usage[result].writes == 1 && usage[result].reads == 1)
        followed[result] = &instruction;
    }
  });
}

bool Devirtualizer::callDirectly(Function& function, Instruction& call, Register receiver,
                                 const Type* composite) {
  const auto* method = findMethod(composite, pools_.nameAt(call.operands[1]));
  if (method == nullptr || functions_[method->function].type->element != function.registers[call.operands[0]])
    return false;
  listAt(function.lists, call.operands[2])[0] = receiver;
  call.opcode = Opcode::Call;
  call.operands[1] = method->function;
  return true;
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
