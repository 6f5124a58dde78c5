// Reads a command-line argument as a Cadence literal of a known type.
#pragma once

#include <string_view>

#include "runtime/runtime.h"

namespace cvm {

/// The value in any form. Where the type is a string, the text needs no quotes, and a fixed-point number
/// needs no point. Aborts with `invalid-entry-point-argument` if the text is not a literal of that type.
Value readLiteral(Runtime& runtime, std::string_view text, const Type* type);

}  // namespace cvm
