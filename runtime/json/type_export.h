// Types in JSON-Cadence.
#pragma once

#include "runtime/text/metered_text.h"
#include "runtime/type_spelling.h"

namespace cvm {

/// "Struct", "Resource", "Enum" and so on.
std::string_view jsonKindName(CompositeKind kind);

/// A composite or interface is described where it first appears, and is only named after that.
/// `names` are for the type of a function value.
void appendJsonType(MeteredText& out, const Type* type, ParameterNames names = {});

}  // namespace cvm
