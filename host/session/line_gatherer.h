// Gathers lines into the inputs of a session.
//
// While a bracket or a comment is open the input goes on, even after a fault, so that an error in a pasted
// function is reported once and the rest of it does not run as statements.
#pragma once

#include "compiler/syntax/token.h"
#include "host/session/session.h"

namespace cvm {

class LineGatherer {
 public:
  /// `line` has no line end.
  void add(std::string_view line);

  bool isEmpty() const { return input_.text.empty(); }
  /// Whether the lines so far need no more. They may have errors.
  bool isComplete() const;
  /// Whether they are complete, and no line could go on with their last statement.
  bool isClosed() const { return lastToken_ == TokenKind::Semicolon && isComplete(); }

  /// The lines so far. Later ones are numbered on from them.
  SessionInput take();

 private:
  void scan();
  void close(TokenKind opening);

  SessionInput input_;
  uint32_t lineCount_ = 0;
  std::vector<TokenKind> brackets_;
  std::string unscanned_;  // From the start of a comment that is still open.
  TokenKind lastToken_ = TokenKind::End;
};

/// Whether in a script this line would begin a statement of its own. An `else` or a `.member` would not,
/// and neither does a blank line or a comment, since one of those may follow it.
bool beginsStatement(std::string_view line);

}  // namespace cvm
