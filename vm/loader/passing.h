// How a call passes each argument: with its count, or lent. The caller and the callee must agree, and where
// the callee is not known they do so by the types alone; see `isLent`.
#pragma once

#include "vm/instance.h"

namespace cvm {

constexpr bool pushesFrame(Opcode opcode) {
  return opcode == Opcode::Call || opcode == Opcode::CallMethod || opcode == Opcode::CallValue;
}

struct Passing {
  const Type* type;  // Of the parameter, as far as the caller knows.
  bool handsOnCount;

  /// Whether the caller must keep the argument alive until the call returns.
  bool lends() const { return !handsOnCount && isCounted(type); }
};

/// For argument `index` of a `call` in `caller`, whose registers have `types`.
inline Passing passingOf(const Routine& caller, std::span<const Type* const> types, const Instruction& call,
                         size_t index) {
  if (call.opcode == Opcode::Call) {
    const Routine& callee = *caller.instance->routines[call.operands[1]];
    return {callee.type->types[index], callee.takesCount(index)};
  }
  const bool isOfMethod = call.opcode == Opcode::CallMethod;
  const Type* type = isOfMethod ? types[listAt(caller.function->lists, call.operands[2])[index]]
                                : types[call.operands[1]]->types[index];
  return {type, isCounted(type) && !isLent(type) && !(isOfMethod && index == 0)};
}

}  // namespace cvm
