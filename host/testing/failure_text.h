// Failures as the text that tests search and reports show. An abort's message is left exactly as it is, so
// whoever shows the text on a terminal must escape it.
#pragma once

#include "host/engine.h"

namespace cvm {

/// The errors among the diagnostics, each with its source line.
std::string failureText(const std::vector<Diagnostic>& diagnostics);

/// An abort, placed at the innermost line that is not the test runner's own, with its stack.
std::string failureText(const Engine& engine, Abort abort);

/// Nothing if the run succeeded. Aborts if it was interrupted, since that is no fault of its program.
std::optional<std::string> failureText(const Report& report);

}  // namespace cvm
