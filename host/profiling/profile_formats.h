// The three forms in which a profile is shown. docs/profiling.md describes them.
#pragma once

#include "host/profiling/weighted_profile.h"

namespace cvm {

/// The heaviest functions and the heaviest lines, for a terminal.
std::string profileTable(const WeightedProfile& weighted);

/// One line for each stack: its frames, outermost first and joined by semicolons, then its weight.
std::string foldedStacks(const WeightedProfile& weighted);

/// An SVG picture that needs no other file.
std::string flameGraph(const WeightedProfile& weighted, std::string_view title);

}  // namespace cvm
