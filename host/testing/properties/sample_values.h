// Builds what a sample describes, on a machine's heap.
#pragma once

#include "host/testing/properties/sample.h"
#include "vm/machine.h"

namespace cvm {

/// The arguments of a call, in any form. It aborts if an initialiser does, or if shrinking has left a
/// character or a path that there cannot be.
std::vector<Value> buildArguments(Machine& machine, const Sample& call);

}  // namespace cvm
