// A function as a file holds it, and the way there and back.
//
// The loader works best on code in which nearly every register is written once, and every constant has a
// register. That takes room, so a file holds the same code *packed*:
//
//   Constant  r2, 31                                 Multiply.Int  r2, r0, 31
//   Multiply  r3, r0, r2         packs to            Add.Int       r2, r2, r1
//   Add       r4, r3, r1
//
// A constant that is used once is an immediate operand of its user, and temporaries of one type share a
// register. Unpacking gives each write of a shared register a new one, so nothing is lost. It comes before
// verification, and so whatever a file holds, the verifier sees the code that will run.
#pragma once

#include "vm/bytecode/module.h"

namespace cvm {

/// Marks an input that is an index of Module::constants and not a register.
constexpr uint32_t kImmediateBit = uint32_t{1} << 31;

constexpr bool isImmediateInput(uint32_t input) { return (input & kImmediateBit) != 0; }

struct PackedFunction {
  Function function;
  Register firstShared = 0;  // The registers from here on are the temporaries.
};

/// A function whose operands are out of range is left as it is, for the verifier to refuse.
PackedFunction pack(const Module& module, const Function& function);

/// Throws LoadError if an immediate does not exist.
Function unpack(const Module& module, PackedFunction packed);

}  // namespace cvm
