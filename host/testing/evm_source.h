// Makes the `EVM` contract usable without an EVM. Token standards import it for its types, but its functions
// call `InternalEVM`, which only Flow's own nodes declare.
#pragma once

#include <string>

namespace cvm {

/// The source with a panic in place of the statements of each function that names `InternalEVM`. Every line
/// keeps its number.
std::string withoutEvmCalls(const std::string& path, std::string code);

}  // namespace cvm
