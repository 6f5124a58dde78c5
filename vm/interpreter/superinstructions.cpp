#include "vm/interpreter/interpreter.h"

namespace cvm {

void fuseSteps(MachineState&, std::span<Step>) {}

}  // namespace cvm
