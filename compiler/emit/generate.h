// The back end's entry: from a checked program, through the IR, to a module.
#pragma once

#include "vm/bytecode/module.h"

namespace cvm {

struct CheckedProgram;
class TypeTable;

struct GenerateOptions {
  bool optimize = true;
  /// No program will import this one, so its own composites are all that implement its interfaces.
  bool isClosed = false;
  /// Each statement and condition begins with a `CountStatement`.
  bool countsStatements = false;
};

/// `program` must have no errors, and `types` is the table that it was checked with. The caller fills in
/// the module's `imports` and `relaxedAccess`. Throws Abort if the types that this adds take too much memory.
Module generateModule(const CheckedProgram& program, TypeTable& types, const GenerateOptions& options);

/// The `Module::location` of a program's module.
std::string moduleLocation(const CheckedProgram& program);

}  // namespace cvm
