// Runs the passes over all the functions of a module.
#pragma once

#include <deque>

#include "compiler/ir/ir.h"
#include "compiler/ir/pools.h"

namespace cvm::ir {

void optimize(std::deque<Function>& functions, const Module& module, Pools& pools);

}  // namespace cvm::ir
