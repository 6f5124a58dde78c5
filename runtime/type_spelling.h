// Writes types as text: identifiers here, and `displayName` of type.h, which shares their grammar.
#pragma once

#include <string>

#include "runtime/type.h"

namespace cvm {

/// The identifier of a structural type, from the identifiers of its parts.
std::string composeTypeId(const Type& type);

}  // namespace cvm
