// A finished message about a place in a file. It owns all that is needed to show it, so it may outlive
// the Source that it speaks of.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/diagnostics/source.h"

namespace cvm {

enum class Severity : uint8_t { Error, Warning };

constexpr std::string_view severityName(Severity severity) {
  return severity == Severity::Error ? "error" : "warning";
}

/// A place, with the text of its line cut into three. A long line is kept only near the place.
struct Excerpt {
  std::string path;   // Empty if the message is about no file.
  Position position;  // Line 0 if it is about a file as a whole.
  std::string before;
  std::string marked;
  std::string after;

  /// Marks the part of `range` that lies on its first line.
  static Excerpt of(const Source& source, SourceRange range);
  /// Marks the word, or else the character, at `position`: for aborts, which know no range.
  static Excerpt at(const Source& source, Position position);
};

struct Label {
  Excerpt place;
  std::string message;
};

struct Diagnostic {
  Severity severity = Severity::Error;
  std::string code;
  std::string message;
  Excerpt place;
  std::vector<Label> labels;
  std::vector<std::string> help;
};

}  // namespace cvm
