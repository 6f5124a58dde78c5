// Writes types as text: identifiers here, and `displayName` of type.h, which shares their grammar.
#pragma once

#include <string>

#include "runtime/type.h"

namespace cvm {

/// The identifier of a structural type, from the identifiers of its parts.
std::string composeTypeId(const Type& type);

/// As `displayName`, but with the location of each named type: "[S.test.R?; 2]".
std::string locatedName(const Type& type);

}  // namespace cvm
