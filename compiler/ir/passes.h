// The passes over one function. Each takes time in proportion to its size; optimizer.cpp orders them.
#pragma once

#include "compiler/ir/ir.h"

namespace cvm::ir {

class ConstantFolder;

/// Drops unreachable blocks and needless jumps, and joins blocks that have one way in.
void simplifyControlFlow(Function& function);

/// Replaces copies by their sources, folds constants, and settles tests whose outcome is known.
void propagateValues(Function& function, ConstantFolder& folder);

/// Turns a Transfer into a Move where no reference can see the difference.
void elideTransfers(Function& function);

/// Drops instructions whose results are unused, and computes values straight into their destinations.
void removeDeadCode(Function& function);

/// Loads the scalar constants of each loop once, before it.
void hoistConstants(Function& function);

}  // namespace cvm::ir
