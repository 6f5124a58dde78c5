// Turns a verified function into threaded code, when it is first called.
#pragma once

#include "vm/machine_state.h"

namespace cvm {

void translate(MachineState& vm, Routine& routine);

}  // namespace cvm
