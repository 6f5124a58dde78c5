// Replaces calls of small functions by their bodies. Positions keep the chain of calls for stack traces.
#pragma once

#include <deque>

#include "compiler/ir/ir.h"
#include "compiler/ir/pools.h"

namespace cvm::ir {

/// Inlines direct calls, and calls of closures made in `caller`, of the functions that are marked in
/// `isReady`. Returns whether there were any.
bool inlineCalls(Function& caller, const std::deque<Function>& functions, const std::vector<bool>& isReady,
                 Pools& pools);

}  // namespace cvm::ir
