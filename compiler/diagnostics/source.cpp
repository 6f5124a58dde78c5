// Indexes a text by line, and by code point where it is not all ASCII.
#include "compiler/diagnostics/source.h"

#include <algorithm>
#include <utility>

#include "runtime/text/unicode.h"

namespace cvm {
namespace {

constexpr uint32_t kBlockBytes = 128;

uint32_t countCodePoints(std::string_view text) {
  return static_cast<uint32_t>(text.size() - std::count_if(text.begin(), text.end(), isContinuationByte));
}

}  // namespace

Source::Source(std::string path, std::string text, uint32_t firstLine)
    : path_(std::move(path)), text_(std::move(text)), firstLine_(firstLine) {
  const std::string_view all = text_;
  lineStarts_.push_back(0);
  for (size_t at = all.find('\n'); at != std::string_view::npos; at = all.find('\n', at + 1)) {
    lineStarts_.push_back(static_cast<uint32_t>(at + 1));
  }
  if (isAscii(all)) return;
  uint32_t count = 0;
  for (size_t at = 0; at <= all.size(); at += kBlockBytes) {
    blockCodePoints_.push_back(count);
    count += countCodePoints(all.substr(at, kBlockBytes));
  }
}

uint32_t Source::line(uint32_t offset) const {
  const auto next = std::upper_bound(lineStarts_.begin(), lineStarts_.end(), offset);
  return firstLine_ + static_cast<uint32_t>(next - lineStarts_.begin()) - 1;
}

Position Source::position(uint32_t offset) const {
  offset = std::min(offset, static_cast<uint32_t>(text_.size()));
  const uint32_t number = line(offset);
  return {number, codePointsBefore(offset) - codePointsBefore(lineStarts_[number - firstLine_]) + 1};
}

uint32_t Source::offset(Position position) const {
  const SourceRange range = lineRange(position.line);
  uint32_t at = range.begin;
  for (uint32_t column = 1; column < position.column && at < range.end; ++column) {
    ++at;
    while (at < range.end && isContinuationByte(text_[at])) ++at;
  }
  return at;
}

SourceRange Source::lineRange(uint32_t line) const {
  const auto size = static_cast<uint32_t>(text_.size());
  if (!hasLine(line)) return {size, size};
  const uint32_t index = line - firstLine_;
  return {lineStarts_[index], index + 1 == lineCount() ? size : lineStarts_[index + 1] - 1};
}

uint32_t Source::codePointsBefore(uint32_t offset) const {
  if (blockCodePoints_.empty()) return offset;
  const uint32_t block = offset / kBlockBytes;
  return blockCodePoints_[block] + countCodePoints(text({block * kBlockBytes, offset}));
}

}  // namespace cvm
