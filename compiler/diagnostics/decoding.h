// Turns a file as people save it into the text that a Source holds. Used for Cadence and for JSON.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/diagnostics/diagnostic.h"
#include "compiler/diagnostics/source.h"

namespace cvm {

/// Drops a byte-order mark, converts UTF-16 that has one, turns CRLF and CR into LF, and empties a first
/// line that starts with `#!/` or `#! /`, so that every line keeps its number. Decoding twice changes
/// nothing. A file that is too large or not valid in its encoding adds an error to `problems` and gives an
/// empty text.
Source decodeSource(std::string path, std::string bytes, std::vector<Diagnostic>& problems,
                    uint32_t firstLine = 1);

bool startsWithUtf16Mark(std::string_view bytes);

/// A character that has no place outside strings and comments, in words for a message.
struct StrayCharacter {
  size_t size;                   // In bytes.
  std::string description;       // "a no-break space (U+00A0)"
  std::string_view replacement;  // The ASCII that was probably meant; may be empty.
};

/// Describes the first character of `text`, which is not empty.
StrayCharacter describeCharacter(std::string_view text);

}  // namespace cvm
