// Changes bytecode as a forger might, so that much of what comes out still verifies and goes on to run.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace cvm {

/// A .cbc file with a few instructions or declarations changed. Bytes that are not one come back as they are.
std::string mutateBytecode(std::string_view bytes, uint32_t seed);

}  // namespace cvm
