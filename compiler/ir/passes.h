// The passes over one function. Each takes time in proportion to its size; optimizer.cpp orders them.
#pragma once

#include "compiler/ir/ir.h"

namespace cvm::ir {

class CompositeTable;
class ConstantFolder;

/// Drops unreachable blocks and needless jumps, moves aborts out of the way, and joins blocks that have one
/// way in.
void simplifyControlFlow(Function& function);

/// Drops the code that cannot be reached, and leaves every block and label where it is.
void emptyUnreachableBlocks(Function& function);

/// Moves the `Unwrap` that opens a block up to the one jump to it, where what it unwraps may be known.
/// Returns whether there was any.
bool raiseUnwraps(Function& function);

/// Replaces copies by their sources, folds constants, and settles tests whose outcome is known.
void propagateValues(Function& function, ConstantFolder& folder);

/// Turns a Transfer into a Move where no reference can see the difference.
void elideTransfers(Function& function);

/// Follows a reference by using the container that it was just taken to, where no program can tell. Returns
/// whether it changed anything.
bool forwardReferences(Function& function);
/// Whether an instruction takes a reference that cannot fail, and so can go if nothing uses the result.
bool isPlainBorrow(const Function& function, const Instruction& instruction);

/// Drops `Unique` where the container cannot be shared.
void elideUniqueness(Function& function);

/// Drops instructions whose results are unused, and computes values straight into their destinations.
void removeDeadCode(Function& function);

/// Makes a composite in one piece, where its inlined initialiser only sets its fields. Returns whether it
/// did.
bool foldConstructors(Function& function, CompositeTable& composites);

/// Keeps the fields of composites that do not escape in registers. Returns whether there were any.
bool replaceScalars(Function& function, CompositeTable& composites);

/// Loads the scalar constants of each loop once, before it.
void hoistConstants(Function& function, const ConstantFolder& folder);

}  // namespace cvm::ir
