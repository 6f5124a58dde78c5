// What the loader needs of the interpreter, apart from the operations themselves.
#pragma once

#include "vm/instance.h"

namespace cvm {

/// The step that stands in for a routine's code, and translates it on the first call.
Step translationStub(Routine& routine);

/// Replaces the handlers of common sequences of steps by ones that run the whole sequence.
void fuseSteps(Routine& routine);

}  // namespace cvm
