// Calls a function on another stack of the same thread.
#pragma once

#include <cstddef>

namespace cvm {

/// `callerTop` is where the unused part of the caller's stack begins, so the function can call back onto it.
using StackEntry = void (*)(void* argument, std::byte* callerTop) noexcept;

/// `top` is the high end of the memory to use, and is aligned to 16 bytes.
void callOnStack(void* argument, StackEntry entry, std::byte* top);

}  // namespace cvm
