// The verifier's passes. Each may rely on what those before it have checked, and takes time close to linear
// in the size of the module.
#pragma once

#include <string_view>

#include "vm/bytecode/verifier.h"
#include "vm/bytecode/verify/type_relations.h"

namespace cvm {

/// The kinds of fault for which a module is refused. A message starts with the name of one.
enum class Fault : uint8_t {
  Index,
  TypeEntry,
  Definition,
  Constant,
  Declaration,
  Position,
  Jump,
  FallsOffEnd,
  OperandType,
  Call,
  Field,
  Uninitialized,
  TooComplex,
};

/// Throws LoadError.
[[noreturn, gnu::cold]] void refuse(Fault fault, std::string_view detail);
[[noreturn, gnu::cold]] void refuse(Fault fault, const Function& function, size_t instruction,
                                    std::string_view detail);

inline void require(bool condition, Fault fault, std::string_view detail) {
  if (!condition) refuse(fault, detail);
}

/// `items[index]`, which must exist.
template <class Items>
const auto& checkedItem(const Items& items, size_t index, std::string_view what) {
  if (index >= items.size())
    refuse(Fault::Index, "there is no " + std::string(what) + " " + std::to_string(index));
  return items[index];
}

using TypeList = std::span<const Type* const>;

/// Constants, positions, globals, built-ins, the signatures of functions, and methods.
void checkDeclarations(const Module& module, TypeList types, TypeRelations& relations);
/// Opcodes, widths, the range of every operand, and that control never runs past the last instruction.
void checkOperands(const Module& module, const Function& function);
/// The types of each instruction's operands.
void checkTyping(const Module& module, const Function& function, TypeList types, TypeRelations& relations);
/// That every path to a read of a register passes a write of it.
void checkInitialization(const Function& function, size_t parameterCount);

}  // namespace cvm
