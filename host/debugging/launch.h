// One run of a script, a transaction or a test file under the debugger.
#pragma once

#include "host/debugging/breakpoints.h"
#include "host/debugging/debug_front.h"
#include "host/testing/test_runner.h"

namespace cvm {

struct Launch {
  std::string program;
  Invocation invocation;
  TestOptions options;  // A script or a transaction uses only those of the engine.
  bool stopsOnEntry = false;

  bool isOfTests() const {
    return options.onlyName || program.ends_with("_test.cdc") || program.ends_with("_tests.cdc");
  }
};

enum class LaunchOutcome : uint8_t {
  Succeeded,
  Failed,    // It was rejected or aborted, or a test failed.
  Unusable,  // A file cannot be read, written or loaded.
  Ended,     // By the user. A transaction has then changed nothing.
};

/// Returns when it is over. All that it has to say goes to `front`.
LaunchOutcome runLaunch(const Launch& launch, DebugFront& front, SourceFiles& files,
                        Breakpoints& breakpoints);

}  // namespace cvm
