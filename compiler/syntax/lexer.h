// Cuts text into tokens on demand. It has no state but the text, so looking ahead is only asking again
// from a later offset, and it reports nothing: a fault becomes a token of its own kind.
#pragma once

#include <cstdint>
#include <string>

#include "compiler/diagnostics/source.h"
#include "compiler/syntax/token.h"

namespace cvm {

class Lexer {
 public:
  explicit Lexer(const Source& source)
      : text_(source.text().c_str()), size_(static_cast<uint32_t>(source.text().size())) {}

  /// The first token at or after `offset`. `>>` comes as two tokens, since it may close two lists of types.
  Token tokenAt(uint32_t offset) const;
  Token after(const Token& token) const { return tokenAt(token.range.end); }

  /// The piece of a string literal that opens at `offset` with a `"`, or with the `)` of an interpolation.
  Token stringPieceAt(uint32_t offset) const;

  /// The text of the `///` lines or the `/** */` comment that ends `gap`, a stretch between two tokens.
  std::string docCommentIn(SourceRange gap) const;

 private:
  struct Scan {
    TokenKind kind;
    uint32_t end;
  };

  static constexpr uint32_t kUnclosed = UINT32_MAX;

  /// `at` itself if no comment starts there, and `kUnclosed` if one never ends. Block comments nest.
  uint32_t commentEnd(uint32_t at) const;
  inline Scan scanToken(uint32_t at) const;
  inline Scan scanWord(uint32_t at) const;
  inline Scan longestSign(Scan sign) const;
  Scan scanNumber(uint32_t at) const;
  Scan scanStringPiece(uint32_t at) const;

  const char* text_;  // Ends in a zero byte, which stops every scan without a test of the size.
  uint32_t size_;
};

}  // namespace cvm
