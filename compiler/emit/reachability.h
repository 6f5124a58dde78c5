// Drops the functions that nothing can call, most of them because every call has been inlined.
#pragma once

#include "compiler/lower/generate_options.h"
#include "vm/bytecode/module.h"

namespace cvm {

void dropUnreachableFunctions(Module& module, const GenerateOptions& options);

}  // namespace cvm
