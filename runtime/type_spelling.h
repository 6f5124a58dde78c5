// Writes types as text: identifiers here, and `displayName` of type.h, which shares their grammar.
#pragma once

#include <string>

#include "runtime/type.h"

namespace cvm {

/// What a function value knows of its parameters, and its type does not.
struct ParameterNames {
  std::span<const std::string> words;  // The label and the name of each, in turn; or nothing.

  std::string_view label(size_t index) const { return wordAt(2 * index); }
  std::string_view name(size_t index) const { return wordAt(2 * index + 1); }
  std::string_view wordAt(size_t at) const { return at < words.size() ? words[at] : std::string_view(); }
};

/// The identifier of a structural type, from the identifiers of its parts.
std::string composeTypeId(const Type& type);

/// As `displayName`, but with the location of each named type: "[S.test.R?; 2]".
std::string locatedName(const Type& type, ParameterNames names = {});

}  // namespace cvm
