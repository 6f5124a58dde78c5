// The standard library, as one catalog of rows (vm/bytecode/builtin.h).
#pragma once

#include "vm/bytecode/builtin.h"

namespace cvm {

const BuiltinCatalog& builtinCatalog();

// Each file of the library gives its rows through one function.
#define CVM_BUILTIN_GROUP(name) BuiltinCatalog::Group name();
#include "stdlib/groups.inc"
#undef CVM_BUILTIN_GROUP

}  // namespace cvm
