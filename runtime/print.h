// Values as text, as Cadence prints them. Any depth will do; a cycle through references prints as "...".
// The text is charged to the meter and counts against the memory limit.
#pragma once

#include <string>

#include "runtime/runtime.h"

namespace cvm {

/// What `log` shows for a word in any form: strings are quoted and escaped.
std::string printValue(Runtime& runtime, Word any);

/// Appends what a string template shows: as `printValue`, but a String or Character stands for itself.
void appendTemplateText(Runtime& runtime, std::string& out, Word any);

}  // namespace cvm
