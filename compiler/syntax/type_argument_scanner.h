// Decides whether a `<` in an expression compares, or opens the type arguments of a call.
//
// It opens them if a list of types, `>` and `(` follow. The scan builds nothing, and settles every `<` that
// it passes, so no token is scanned twice however many comparisons look like the start of a type.
#pragma once

#include <cstdint>
#include <vector>

#include "compiler/syntax/lexer.h"

namespace cvm {

class TypeArgumentScanner {
 public:
  explicit TypeArgumentScanner(const Lexer& lexer) : lexer_(lexer) {}

  /// Must be asked about the `<` tokens of a text in order, though it may be asked again about the last.
  bool opensTypeArguments(const Token& less);

 private:
  /// What the next token may be.
  enum class State : uint8_t { Type, TypeOrClose, AfterType, AfterParameters, Stopped };
  enum class Bracket : uint8_t { Angle, Group, Parameters, Entitlements, Square, Brace };

  struct OpenBracket {
    Bracket bracket;
    uint32_t offset;
  };

  State open(Bracket bracket);
  State close();
  State startType();
  State startWord();
  State continueType();

  const Lexer& lexer_;
  Token token_;  // The last that was scanned.
  std::vector<OpenBracket> open_;
  /// A scan ends at the first `>(`, so it finds at most one `<` that opens type arguments.
  uint32_t foundAt_ = UINT32_MAX;
};

}  // namespace cvm
