// The text of one file, and the translation of byte offsets into lines and columns.
//
// The text is valid UTF-8 whose lines end in "\n"; decoding.h makes it so. Lines and columns count from 1,
// and a column counts code points.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cvm {

/// Byte offsets into a Source; `end` is one past the last byte.
struct SourceRange {
  uint32_t begin = 0;
  uint32_t end = 0;

  bool empty() const { return begin == end; }
  /// From the start of this range to the end of a later one.
  SourceRange through(SourceRange last) const { return {begin, last.end}; }
  /// The last byte alone, as for the closing brace of a block.
  SourceRange lastByte() const { return {end > begin ? end - 1 : begin, end}; }
};

struct Position {
  uint32_t line = 0;
  uint32_t column = 0;
};

/// Immutable. Syntax trees hold views of its text, so it stays in place for as long as they live.
class Source {
 public:
  /// `firstLine` is above 1 for a later part of a file, such as one input of an interactive session.
  Source(std::string path, std::string text, uint32_t firstLine = 1);

  const std::string& path() const { return path_; }
  const std::string& text() const { return text_; }
  std::string_view text(SourceRange range) const {
    return std::string_view(text_).substr(range.begin, range.end - range.begin);
  }

  /// Takes logarithmic time, however long the line is.
  Position position(uint32_t offset) const;
  uint32_t line(uint32_t offset) const;
  /// The inverse of `position`, clamped to the line and to the text.
  uint32_t offset(Position position) const;

  uint32_t lineCount() const { return static_cast<uint32_t>(lineStarts_.size()); }
  bool hasLine(uint32_t line) const { return line >= firstLine_ && line - firstLine_ < lineCount(); }
  /// A line without its line end; empty if there is no such line.
  SourceRange lineRange(uint32_t line) const;

 private:
  uint32_t codePointsBefore(uint32_t offset) const;

  std::string path_;
  std::string text_;
  uint32_t firstLine_;
  std::vector<uint32_t> lineStarts_;
  /// Code points before each block of the text; empty if all of it is ASCII.
  std::vector<uint32_t> blockCodePoints_;
};

}  // namespace cvm
