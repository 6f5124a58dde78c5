// A test with parameters: runs it on generated arguments until one fails, and then shrinks those.
#pragma once

#include "host/testing/test_bed.h"
#include "host/testing/test_results.h"

namespace cvm {

struct PropertyOptions {
  enum class Phase : uint8_t {
    Shrinking,  // Runs from here on are of no interest to the user,
    Replaying,  // until this last one, of the counterexample.
  };

  uint64_t runs;
  uint64_t seed;
  std::string repeatingFlags;  // Those of `cvm test` that give the same runs again.
  std::function<void(Phase)> onPhase;
};

/// `test` is a function of `program`, which has been linked. It leaves the chain and the globals as they
/// were. The only abort that it passes on is an interruption.
TestResult runProperty(TestBed& bed, const Program& program, const FunctionNode& test,
                       const PropertyOptions& options);

}  // namespace cvm
