// Finds the code that a property test is likely to reach, and gathers its literals.
#pragma once

#include "host/testing/properties/constants.h"
#include "host/testing/test_bed.h"

namespace cvm {

/// Nearest first: those of the test function, of its file with its helpers, and of the project's contracts,
/// scripts and transactions. They depend on no script that has run, so a test draws the same when it runs
/// alone.
std::vector<Constants> constantsFor(TestBed& bed, const Program& file, const FunctionNode& test);

}  // namespace cvm
