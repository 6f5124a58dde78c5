// A place as the user types it after `break` or `list`: `12`, `Token.cdc:12` or `Vault.withdraw`.
#pragma once

#include <optional>

#include "host/debugging/source_files.h"

namespace cvm {

struct TypedPlace {
  /// A line alone is one of `current`. A file may be given by the end of its path. Throws DebugError and
  /// FileError.
  TypedPlace(std::string_view text, const SourceFile& current, SourceFiles& files);

  const SourceFile* file = nullptr;  // Null for a function.
  uint64_t line = 0;
  std::string function;
};

/// Nothing unless all of `text` is digits.
std::optional<uint64_t> wholeNumberIn(std::string_view text);
/// `otherwise` for an empty operand. Throws DebugError for one that is not a number.
uint64_t numberOr(std::string_view operand, uint64_t otherwise);

}  // namespace cvm
