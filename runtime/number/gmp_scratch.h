// GMP ends the process if malloc refuses it scratch space, and its allocator can be replaced only for the
// whole process, which a library must not do. So the space is asked for first, and given back at once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>

namespace cvm::limbs {

/// Call it before GMP multiplies, divides or converts operands of this many limbs in all. Throws bad_alloc.
inline void requireGmpScratch(size_t limbs) {
  constexpr size_t kFewLimbs = 256;      // For these it takes the stack, or a few kilobytes.
  constexpr size_t kScratchPerLimb = 8;  // GMP 6.2 takes up to 4 to multiply or divide, and 7 to print.
  if (limbs > kFewLimbs) [[unlikely]]
    ::operator delete(::operator new(limbs* kScratchPerLimb * sizeof(uint64_t)));
}

}  // namespace cvm::limbs
