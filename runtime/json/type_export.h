// Types in JSON-Cadence.
#pragma once

#include "runtime/text/metered_text.h"

namespace cvm {

/// "Struct", "Resource", "Enum" and so on.
std::string_view jsonKindName(CompositeKind kind);

/// A composite or interface is described where it first appears, and is only named after that.
void appendJsonType(MeteredText& out, const Type* type);

}  // namespace cvm
