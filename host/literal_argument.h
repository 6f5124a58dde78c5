// Reads a command-line argument as a Cadence literal of a known type.
#pragma once

#include <string_view>

#include "runtime/runtime.h"

namespace cvm {

/// The value in any form. A string needs no quotes, an address no `0x`, and a fixed-point number no
/// point. Aborts with `invalid-entry-point-argument` if the text is not a literal of that type.
Value readLiteral(Runtime& runtime, std::string_view text, const Type* type);

}  // namespace cvm
