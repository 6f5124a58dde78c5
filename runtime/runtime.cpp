// Chooses the seed of hashes.
#include "runtime/runtime.h"

#include <unistd.h>

namespace cvm {

Runtime::Runtime() : hashSeed(reinterpret_cast<uintptr_t>(this)) {
  // Should the system have no entropy to give, the randomised address is still a fair secret.
  uint64_t entropy = 0;
  if (getentropy(&entropy, sizeof entropy) == 0) hashSeed ^= entropy;
}

}  // namespace cvm
