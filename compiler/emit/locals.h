// The table of a function's locals, for a debugger.
#pragma once

#include "compiler/ir/ir.h"
#include "compiler/ir/pools.h"

namespace cvm {

/// The variables of `source` that still have a register in `emitted`. `numbers` gives that register, or
/// `kNoIndex`.
std::vector<Local> findLocals(const ir::Function& source, const Function& emitted,
                              std::span<const Register> numbers, const ir::Pools& pools);

}  // namespace cvm
