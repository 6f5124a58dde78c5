// Each line is scanned once for its brackets, and the parser is asked only when none is open.
#include "host/session/line_gatherer.h"

#include <algorithm>
#include <utility>

#include "compiler/diagnostics/decoding.h"
#include "compiler/syntax/lexer.h"
#include "compiler/syntax/parser.h"

namespace cvm {
namespace {

/// Empty if the text is not valid. The session reports that when it is handed the same bytes.
Source decodedOrEmpty(std::string text) {
  std::vector<Diagnostic> ignored;
  return decodeSource({}, std::move(text), ignored);
}

}  // namespace

void LineGatherer::add(std::string_view line) {
  input_.text.append(line).append("\n");
  ++lineCount_;
  const bool staysInComment = !unscanned_.empty() && line.find("*/") == std::string_view::npos;
  unscanned_.append(line).append("\n");
  if (!staysInComment) scan();
}

void LineGatherer::scan() {
  using enum TokenKind;
  const Source source = decodedOrEmpty(std::exchange(unscanned_, {}));
  const Lexer lexer(source);
  for (Token token = lexer.tokenAt(0); !token.is(End); token = lexer.after(token)) {
    if (token.is(RightParen) && !brackets_.empty() && brackets_.back() == TemplateText) {
      brackets_.pop_back();
      token = lexer.stringPieceAt(token.range.begin);
    }
    switch (token.kind) {
      case LeftParen:
      case LeftBracket:
      case LeftBrace:
      case TemplateText: brackets_.push_back(token.kind); break;
      case RightParen: close(LeftParen); break;
      case RightBracket: close(LeftBracket); break;
      case RightBrace: close(LeftBrace); break;
      case UnclosedComment: unscanned_ = source.text().substr(token.range.begin); return;
      case UnclosedString:
        // It has swallowed the rest of the line, and so most likely the ends of the calls around it.
        while (!brackets_.empty() && brackets_.back() != LeftBrace) brackets_.pop_back();
        break;
      default: break;
    }
    lastToken_ = token.kind;
  }
}

/// Also closes what was left open inside it.
void LineGatherer::close(TokenKind opening) {
  const auto innermost = std::find(brackets_.rbegin(), brackets_.rend(), opening);
  if (innermost != brackets_.rend()) {
    brackets_.erase(innermost.base() - 1, brackets_.end());
  } else if (!brackets_.empty() && brackets_.back() != TokenKind::LeftBrace) {
    brackets_.pop_back();
  }
}

bool LineGatherer::isComplete() const {
  return brackets_.empty() && unscanned_.empty() && !isIncompleteInput(decodedOrEmpty(input_.text));
}

SessionInput LineGatherer::take() {
  brackets_.clear();
  unscanned_.clear();
  lastToken_ = TokenKind::End;
  return std::exchange(input_, {.firstLine = lineCount_ + 1});
}

bool beginsStatement(std::string_view line) {
  using enum TokenKind;
  const Source source = decodedOrEmpty(std::string(line));
  switch (const TokenKind first = Lexer(source).tokenAt(0).kind) {
    case Else:
    case As:
    case From: return false;
    case Integer:
    case FixedPoint:
    case String:
    case TemplateText:
    case StrayCharacter:
    case UnclosedString:
    case LeftParen:
    case LeftBracket:
    case LeftBrace:
    case Bang:
    case Hash: return true;
    case End: return source.text().empty() && !line.empty();
    default: return isWord(first);
  }
}

}  // namespace cvm
