// The back end's entry: from a checked program, through the IR, to a module.
#pragma once

#include "compiler/lower/generate_options.h"
#include "vm/bytecode/module.h"

namespace cvm {

struct CheckedProgram;
class TypeTable;

/// `program` must have no errors, and `types` is the table that it was checked with. The caller fills in
/// the module's `imports` and `relaxedAccess`. Throws Abort if the types that this adds take too much memory.
Module generateModule(const CheckedProgram& program, TypeTable& types, const GenerateOptions& options);

}  // namespace cvm
