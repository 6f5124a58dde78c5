// What the fuzzers feed: each function takes any bytes, and must come back. A fault shows as a crash, a
// sanitizer's report, or an exception.
#pragma once

#include <string_view>

namespace cvm {

/// Compiles and runs a program, optimised and not. Accepted code must verify, and both runs must agree.
void fuzzSource(std::string_view text);
/// Repairs the checksum of a .cbc file, then lists it and runs it under limits.
void fuzzBytecode(std::string_view bytes);
/// Passes JSON-Cadence to a script, which prints, compares and returns it.
void fuzzJson(std::string_view json);
/// Puts the bytes in a ledger as a stored value, which a transaction then loads, prints and saves again.
void fuzzRecord(std::string_view bytes);

}  // namespace cvm
