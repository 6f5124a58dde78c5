// A function is reached by its index, from code or from a global, or by its name. Other modules and the host
// use names, so only a script or a transaction that nothing imports can lose a function that has one.
#include "compiler/emit/reachability.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace cvm {
namespace {

class Reachability {
 public:
  explicit Reachability(const Module& module) : module_(module), isReached_(module.functions.size()) {}

  std::vector<bool> find(bool hasOneEntry) && {
    const auto isMain = [](const Function& each) {
      return !each.isClosure && (each.name == "main" || each.name == kTransactionName);
    };
    // Without an entry point it is a library, whose caller knows what it wants.
    const bool keepsNames = !hasOneEntry || std::ranges::none_of(module_.functions, isMain);
    for (uint32_t index = 0; index < module_.functions.size(); ++index) {
      const Function& function = module_.functions[index];
      if (function.location.empty() && (keepsNames ? !function.isClosure : isMain(function))) reach(index);
    }
    for (const Global& global : module_.globals) {
      if (global.initializer != kNoIndex) reach(global.initializer);
    }
    for (const TypeDefinition& definition : module_.definitions) noteMethods(definition);
    while (!pending_.empty()) {
      const uint32_t index = pending_.back();
      pending_.pop_back();
      for (const Instruction& instruction : module_.functions[index].code) follow(instruction);
    }
    return std::move(isReached_);
  }

 private:
  void reach(uint32_t function) {
    if (!isReached_[function]) pending_.push_back(function);
    isReached_[function] = true;
  }

  void noteMethods(const TypeDefinition& definition) {
    // The code of another module can call the methods of one of its interfaces, and the host those of a
    // contract.
    const std::string& location = module_.types[definition.type].location;
    const auto isForeign = [&](TypeIndex interface) { return module_.types[interface].location != location; };
    const bool isExposed =
        definition.kind == CompositeKind::Contract || std::ranges::any_of(definition.conformances, isForeign);
    for (const TypeDefinition::Method& method : definition.methods) {
      if (isExposed || method.name == kDestroyEventsName) reach(method.function);
      methodsByName_[method.name].push_back(method.function);
    }
  }

  void follow(const Instruction& instruction) {
    if (infoOf(instruction.opcode).operands[1] == OperandKind::Function) reach(instruction.operands[1]);
    if (instruction.opcode != Opcode::CallMethod) return;
    for (const uint32_t method : std::exchange(methodsByName_[module_.names[instruction.operands[1]]], {}))
      reach(method);
  }

  const Module& module_;
  std::vector<bool> isReached_;
  std::vector<uint32_t> pending_;
  std::unordered_map<std::string_view, std::vector<uint32_t>> methodsByName_;
};

}  // namespace

void dropUnreachableFunctions(Module& module, const GenerateOptions& options) {
  if (!options.optimize) return;
  const std::vector<bool> isReached = Reachability(module).find(options.hasOneEntry);
  std::vector<uint32_t> indices(isReached.size(), kNoIndex);
  uint32_t count = 0;
  for (uint32_t index = 0; index < isReached.size(); ++index) {
    if (!isReached[index]) continue;
    if (count != index) module.functions[count] = std::move(module.functions[index]);
    indices[index] = count++;
  }
  module.functions.resize(count);

  std::vector<bool> isValue(count);
  for (Function& function : module.functions) {
    for (Instruction& instruction : function.code) {
      if (infoOf(instruction.opcode).operands[1] != OperandKind::Function) continue;
      instruction.operands[1] = indices[instruction.operands[1]];
      if (instruction.opcode == Opcode::NewClosure) isValue[instruction.operands[1]] = true;
    }
  }
  for (uint32_t index = 0; index < count && options.isClosed; ++index) {
    if (!isValue[index]) module.functions[index].labels.clear();
  }
  for (Global& global : module.globals) {
    if (global.initializer != kNoIndex) global.initializer = indices[global.initializer];
  }
  for (TypeDefinition& definition : module.definitions) {
    for (TypeDefinition::Method& method : definition.methods) method.function = indices[method.function];
    std::erase_if(definition.methods,
                  [](const TypeDefinition::Method& method) { return method.function == kNoIndex; });
  }
}

}  // namespace cvm
