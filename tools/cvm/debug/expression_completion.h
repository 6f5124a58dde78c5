// The names that could end an expression that is being typed.
#pragma once

#include "host/debugging/stopped_run.h"

namespace cvm {

/// The variables of a frame, or after a dot the fields of what is before it, that start with the last word of
/// `typed`. They are in order.
std::vector<std::string> completionsOf(StoppedRun& run, size_t frame, std::string_view typed);

}  // namespace cvm
