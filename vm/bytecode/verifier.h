// Checks a module before any of it runs. The loader and the interpreter trust what is checked here.
#pragma once

#include <memory>
#include <vector>

#include "runtime/composite.h"
#include "vm/bytecode/module.h"

namespace cvm {

/// A module's types in some table.
struct ResolvedTypes {
  std::vector<const Type*> types;                // By TypeIndex.
  std::vector<std::unique_ptr<Layout>> layouts;  // Of the composites that the module defines.
};

/// Interns the module's types, and declares those that it defines, with their layouts. Named types of other
/// modules must be in the table already. Throws LoadError.
ResolvedTypes resolveTypes(const Module& module, TypeTable& table);

/// Checks every index, constant, jump and operand type, and that no register is read before it is written.
/// Throws LoadError.
void verify(const Module& module, const ResolvedTypes& resolved, TypeTable& table);

}  // namespace cvm
