#include "vm/interpreter/interpreter.h"

namespace cvm {

void fuseSteps(std::span<Step>) {}

}  // namespace cvm
