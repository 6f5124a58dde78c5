// Builds what a sample describes, on a machine's heap.
#pragma once

#include <functional>

#include "host/testing/properties/sample.h"
#include "vm/machine.h"

namespace cvm {

/// The arguments of a call, in any form. It aborts if an initialiser does, or if shrinking has left a
/// character or a path that there cannot be.
std::vector<Value> buildArguments(Machine& machine, const Sample& call);

/// Replaces each struct in `call` whose initialiser aborts, by what `redraw` gives for its shape. To discard
/// the whole call instead would leave only the shortest arrays of them. Aborts if one is refused again and
/// again.
void replaceRefusedStructs(Machine& machine, Sample& call,
                           const std::function<Sample(const ValueShape&)>& redraw);

}  // namespace cvm
