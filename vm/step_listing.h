// Threaded code as text, for those who work on the loader and the interpreter.
#pragma once

#include <string>

#include "vm/instance.h"

namespace cvm {

/// The kind and the variant, as in "GetElement/slot,accumulator/1.0/retain". Parts that are zero are left
/// out.
std::string nameOf(const Operation& operation);

/// One line for each step of a routine that has been translated.
std::string listSteps(const Routine& routine);

}  // namespace cvm
