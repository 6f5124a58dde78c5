// A request of the user's that cannot be met. The session goes on.
#pragma once

#include <stdexcept>

namespace cvm {

struct DebugError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace cvm
