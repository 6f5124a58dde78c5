// For a processor that has no code generator, or a system without asmjit.
#include "vm/native/backend.h"

namespace cvm::native {

const bool kHasBackend = false;

std::unique_ptr<Backend> makeBackend(MachineState& /*vm*/, CodeSpace& /*space*/) { return nullptr; }

}  // namespace cvm::native
