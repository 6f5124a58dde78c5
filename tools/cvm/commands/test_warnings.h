// What `cvm test` says after its results, when they may not mean what they seem to.
#pragma once

#include "host/testing/test_results.h"

namespace cvm {

/// The first few of them, for a message.
std::string listOf(const std::vector<std::string>& paths);

/// That nothing ran, or that what failed only lacks its downloads.
void warnOfOutcome(const TestRun& run, const std::optional<std::string>& onlyName);

/// Of the tests that a search of `folders` has not found, and that are not among the `named` files.
void warnOfOverlookedFiles(const std::vector<std::string>& folders, const std::vector<std::string>& named);

}  // namespace cvm
