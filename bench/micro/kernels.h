// The statements that are timed, one for each operator and member of strings, containers and types.
#pragma once

#include <span>
#include <string_view>

namespace cvm {

/// The statement runs in a loop whose counter is `i`, in a function whose parameter is `n`.
struct Kernel {
  std::string_view name;
  std::string_view setup;
  std::string_view statement;
  std::string_view results = "x";  // Used at the end, so that the work is not dead.
  std::string_view ending = {};    // Destroys any resources.
};

std::span<const Kernel> kernels();
/// The types and functions that they use.
std::string_view kernelDeclarations();

}  // namespace cvm
