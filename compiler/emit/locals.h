// The table of a function's locals.
#pragma once

#include "compiler/ir/ir.h"
#include "compiler/ir/pools.h"

namespace cvm {

/// The variables of `source` that still have a register in `emitted`. `numbers` gives that register, or
/// `kNoIndex`.
std::vector<Local> findLocals(const ir::Function& source, const Function& emitted,
                              std::span<const Register> numbers, const ir::Pools& pools);

/// The same for a debugged function, whose labels say where each begins and ends. `addresses` gives the
/// instruction at each label.
std::vector<Local> exactLocals(const ir::Function& source, const Function& emitted,
                               std::span<const Register> numbers, std::span<const uint32_t> addresses);

}  // namespace cvm
