// Runs the passes in order, and words their failures.
#include "vm/bytecode/verifier.h"

#include "runtime/abort.h"
#include "vm/bytecode/verify/passes.h"

namespace cvm {
namespace {

constexpr std::string_view nameOf(Fault fault) {
  switch (fault) {
    case Fault::Index: return "bad index";
    case Fault::TypeEntry: return "bad type";
    case Fault::Definition: return "bad definition";
    case Fault::Constant: return "bad constant";
    case Fault::Declaration: return "bad declaration";
    case Fault::Position: return "bad position";
    case Fault::Jump: return "bad jump";
    case Fault::FallsOffEnd: return "missing end";
    case Fault::OperandType: return "wrong operand type";
    case Fault::Call: return "bad call";
    case Fault::Field: return "bad field";
    case Fault::Uninitialized: return "uninitialised register";
    case Fault::TooComplex: return "too complex";
  }
  return {};
}

}  // namespace

void refuse(Fault fault, std::string_view detail) {
  throw LoadError(std::string(nameOf(fault)).append(": ").append(detail));
}

void refuse(Fault fault, const Function& function, size_t instruction, std::string_view detail) {
  std::string place = " (in `" + function.name + "`, instruction " + std::to_string(instruction);
  const auto opcode = static_cast<size_t>(function.code[instruction].opcode);
  if (opcode < kOpcodes.size()) place.append(", ").append(kOpcodes[opcode].name);
  refuse(fault, std::string(detail) + place + ")");
}

void verify(const Module& module, const ResolvedTypes& resolved, TypeTable& table) try {
  TypeRelations relations(module, table);
  checkDeclarations(module, resolved.types, relations);
  for (const Function& function : module.functions) {
    if (!function.location.empty()) continue;
    checkOperands(module, function);
    checkTyping(module, function, resolved.types, relations);
    checkInitialization(function, resolved.types[function.type]->types.size());
  }
} catch (const Abort& beyondLimits) {
  refuse(Fault::TypeEntry, beyondLimits.detail());
}

}  // namespace cvm
