// What a logpoint prints.
#pragma once

#include "host/debugging/stopped_run.h"

namespace cvm {

/// `message` with each `{EXPR}` replaced by its value in the innermost frame, or else by why it has none.
std::string logMessageAt(StoppedRun& run, std::string_view message);

}  // namespace cvm
