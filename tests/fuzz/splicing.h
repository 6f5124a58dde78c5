// Puts code into a module that no compiler would make, but that the verifier accepts.
#pragma once

#include <random>

#include "vm/bytecode/module.h"

namespace cvm {

/// Adds a few types, and a few well-typed instructions to one of the functions. Blind changes are nearly all
/// refused, so this is what tests whether the verifier's rules are enough for the machine.
void spliceInstructions(Module& module, std::mt19937& random);

}  // namespace cvm
