// Values as text, as Cadence prints them. Any depth will do; a cycle through references prints as "...".
// The text is charged to the meter and counts against the memory limit.
#pragma once

#include <string>

#include "runtime/runtime.h"

namespace cvm {

/// A word in any form as the result of a program: strings are quoted and escaped, and a type is shown by its
/// identifier, as in `Type<(Int)?>()`.
std::string printValue(Runtime& runtime, Word any);

/// What `log` shows. It differs only in spelling types as source text does, as in `Type<Int?>()`.
std::string printForLog(Runtime& runtime, Word any);

/// The text of a boxed number, Bool or Address.
std::string scalarToString(Runtime& runtime, Word boxed);

/// Appends what a string template shows: as `printForLog`, but a String or Character stands for itself.
void appendTemplateText(Runtime& runtime, std::string& out, Word any);

}  // namespace cvm
