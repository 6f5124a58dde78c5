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
  /// Each of these moves `at` past what it reads.
  bool skipTrivia(uint32_t& at, Token& token) const;
  void skipLineComment(uint32_t& at) const;
  bool skipBlockComment(uint32_t& at) const;
  TokenKind readWord(uint32_t& at) const;
  TokenKind readNumber(uint32_t& at) const;
  TokenKind readStringPiece(uint32_t& at) const;
  TokenKind readSign(uint32_t& at) const;

  const char* text_;  // Ends in a zero byte, which stops every scan without a test of the size.
  uint32_t size_;
};

}  // namespace cvm
