// Cuts excerpts out of source lines.
#include "compiler/diagnostics/diagnostic.h"

#include <algorithm>

#include "runtime/text/unicode.h"

namespace cvm {
namespace {

// Each of an excerpt's three parts keeps at most this much, so that a generated one-line file stays legible.
constexpr uint32_t kPartBytes = 100;
constexpr std::string_view kOmitted = "...";

std::string tail(std::string_view text) {
  if (text.size() <= kPartBytes) return std::string(text);
  size_t start = text.size() - kPartBytes;
  while (start < text.size() && isContinuationByte(text[start])) ++start;
  return std::string(kOmitted).append(text.substr(start));
}

bool isWordByte(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

}  // namespace

Excerpt Excerpt::of(const Source& source, SourceRange range) {
  const Position position = source.position(range.begin);
  const SourceRange line = source.lineRange(position.line);
  const uint32_t begin = std::min(range.begin, line.end);
  uint32_t end = std::clamp(range.end, begin, line.end);
  while (end < line.end && isContinuationByte(source.text()[end])) ++end;
  return {.path = source.path(),
          .position = position,
          .before = tail(source.text({line.begin, begin})),
          .marked = abbreviate(source.text({begin, end}), kPartBytes),
          .after = abbreviate(source.text({end, line.end}), kPartBytes)};
}

Excerpt Excerpt::at(const Source& source, Position position) {
  if (!source.hasLine(position.line)) return {.path = source.path()};
  const uint32_t begin = source.offset(position);
  uint32_t end = begin;
  while (end < source.text().size() && isWordByte(source.text()[end])) ++end;
  return of(source, {begin, std::max(end, begin + 1)});
}

}  // namespace cvm
