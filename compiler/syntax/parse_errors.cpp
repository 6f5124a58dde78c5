// What the parser says when a token is not what it needs, and how it finds its footing afterwards.
#include <array>
#include <utility>

#include "compiler/diagnostics/decoding.h"
#include "compiler/diagnostics/spelling.h"
#include "compiler/syntax/grammar.h"

namespace cvm::syntax {
namespace {

// Later errors are mostly echoes of earlier ones, and each costs a second scan of its statement.
constexpr size_t kMaxSyntaxErrors = 25;

constexpr std::array kOpeningKeywords = {
    TokenKind::Access, TokenKind::Attachment,  TokenKind::Contract, TokenKind::Destroy,
    TokenKind::Emit,   TokenKind::Entitlement, TokenKind::Enum,     TokenKind::Event,
    TokenKind::For,    TokenKind::Fun,         TokenKind::Guard,    TokenKind::If,
    TokenKind::Import, TokenKind::Let,         TokenKind::Resource, TokenKind::Return,
    TokenKind::Struct, TokenKind::Switch,      TokenKind::Var,      TokenKind::While,
    TokenKind::Pub,    TokenKind::Transaction,
};

/// Words that open a declaration in other languages, and what Cadence has for them.
constexpr auto kForeignKeywords = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"class", "struct"},
    {"const", "let"},
    {"def", "fun"},
    {"fn", "fun"},
    {"func", "fun"},
    {"function", "fun"},
    {"interface", "struct interface"},
    {"private", "access(self)"},
    {"public", "access(all)"},
    {"val", "let"},
});

std::string_view intendedKeyword(std::string_view word) {
  for (const auto& [foreign, ours] : kForeignKeywords) {
    if (word == foreign) return ours;
  }
  ClosestName closest(word);
  for (const TokenKind keyword : kOpeningKeywords) {
    if (keyword != TokenKind::Pub) closest.consider(spelling(keyword));
  }
  return closest.best();
}

bool opensItem(TokenKind kind) {
  return kind == TokenKind::Case || kind == TokenKind::Default ||
         std::find(kOpeningKeywords.begin(), kOpeningKeywords.end(), kind) != kOpeningKeywords.end();
}

std::string quoted(std::string_view text) { return "`" + std::string(text) + "`"; }

/// The brackets that are open while an item is skipped.
struct OpenBrackets {
  int braces = 0;
  int others = 0;
  int othersAtInterpolation = -1;  // The count outside the `\(` that is open, if one is.

  /// Notes a token, and gives the one after it.
  Token pass(const Token& token, const Lexer& lexer) {
    switch (token.kind) {
      case TokenKind::LeftBrace: ++braces; break;
      case TokenKind::RightBrace: braces = std::max(braces - 1, 0); break;
      case TokenKind::TemplateText: othersAtInterpolation = others++; break;
      case TokenKind::LeftParen:
      case TokenKind::LeftBracket: ++others; break;
      case TokenKind::RightParen:
      case TokenKind::RightBracket:
        others = std::max(others - 1, 0);
        if (others != othersAtInterpolation) break;
        othersAtInterpolation = -1;
        return lexer.stringPieceAt(token.range.begin);
      case TokenKind::UnclosedString: others = 0; break;  // It swallowed the rest of its line.
      default: break;
    }
    return lexer.after(token);
  }

  bool endsItem(const Token& token) const {
    if (braces != 0) return false;
    if (token.is(TokenKind::RightBrace) || (token.startsLine && opensItem(token.kind))) return true;
    const bool opensLine = token.startsLine && isWord(token.kind) && !token.is(TokenKind::Else);
    return others == 0 && (opensLine || token.is(TokenKind::Semicolon));
  }
};

}  // namespace

std::string Parser::describeToken() const {
  if (at(TokenKind::End)) return "the end of the input";
  if (at(TokenKind::String) || at(TokenKind::TemplateText)) return "a string";
  return (isHardKeyword(token_.kind) ? "the keyword " : "") + quoted(text(token_.range));
}

DiagnosticBuilder Parser::reportExpected(std::string_view what, bool isMissing) {
  failOnFaultyToken();
  if (at(TokenKind::End) && diagnostics_.errorCount() == earlierErrors_) endedEarly_ = true;
  // What is missing at the end of a line belongs there, not at whatever the next line starts with.
  const bool endsLine = at(TokenKind::End) || (isMissing && token_.startsLine && isWord(token_.kind));
  const SourceRange place = endsLine ? SourceRange{previousEnd_, previousEnd_} : token_.range;
  return diagnostics_.report(place, kExpected, what, describeToken());
}

void Parser::reportStrayCharacter() {
  const StrayCharacter stray = describeCharacter(text(token_.range));
  DiagnosticBuilder error = diagnostics_.report(token_.range, kStrayCharacter, stray.description);
  if (stray.replacement == " ") {
    error.help("replace it with an ordinary space");
  } else if (!stray.replacement.empty()) {
    error.help("write `{0}` instead", stray.replacement);
  }
}

/// A token that the lexer could not read is a better cause to name than whatever the grammar wanted.
void Parser::failOnFaultyToken() {
  switch (token_.kind) {
    case TokenKind::StrayCharacter: reportStrayCharacter(); break;
    case TokenKind::UnclosedString:
      diagnostics_.report(token_.range, kUnclosedString)
          .help("end it with `\"`; write `\\n` for a line break");
      break;
    case TokenKind::UnclosedComment:
      endedEarly_ = diagnostics_.errorCount() == earlierErrors_;
      diagnostics_.report({token_.range.begin, token_.range.begin + 2}, kUnclosedComment)
          .help("comments nest, so each `/*` needs a `*/` of its own");
      stop();
    case TokenKind::OverlongName:
      diagnostics_.report(token_.range, kTokenTooLong, "name", kMaxIdentifierLength);
      break;
    default: return;
  }
  throw Abandoned{};
}

/// Two names in a row never start a statement, so the first was meant to be a keyword.
void Parser::failOnMistakenKeyword(const Token& first, std::string_view expected) {
  const bool isName =
      first.is(TokenKind::Identifier) || first.is(TokenKind::Const) || first.is(TokenKind::Interface);
  const Token second = lexer_.after(first);
  if (!isName || !isWord(second.kind) || second.is(TokenKind::As) || second.startsLine) return;
  diagnostics_.report(first.range, kExpected, expected, quoted(text(first.range)))
      .suggest(intendedKeyword(text(first.range)));
  throw Abandoned{};
}

void Parser::failExpected(std::string_view what) {
  reportExpected(what);
  throw Abandoned{};
}

void Parser::failExpectedToken(TokenKind kind, std::string_view purpose) {
  reportMissing(quoted(spelling(kind)) + " " + std::string(purpose));
  throw Abandoned{};
}

void Parser::failUnclosed(TokenKind kind, SourceRange opening, bool isList) {
  DiagnosticBuilder error = reportMissing((isList ? "`,` or " : "") + quoted(spelling(kind)));
  error.label(opening, "opened here");
  if (at(TokenKind::Equal)) error.help("an assignment is a statement of its own; `==` compares");
  throw Abandoned{};
}

void Parser::failNesting(std::string_view what, uint32_t limit) {
  diagnostics_.report(token_.range, kNestedTooDeeply, what, limit)
      .help("give the inner parts names of their own");
  stop();
}

/// The statement that began at `first` has ended, and its line has not.
void Parser::failUnseparated(const Token& first) {
  failOnFaultyToken();
  if (first.range.end == previousEnd_) failOnMistakenKeyword(first, "a statement");
  DiagnosticBuilder error = diagnostics_.report(token_.range, kUnseparatedStatements, describeToken());
  if (atTransfer() || at(TokenKind::Swap)) {
    error.help("an assignment has no value, so each needs a statement of its own");
  } else if (isWord(token_.kind)) {
    error.help("statements on one line are separated by `;`");
  }
  throw Abandoned{};
}

void Parser::stop() {
  isStopped_ = true;
  throw Abandoned{};
}

bool Parser::mayRecover() const {
  return !isStopped_ && !at(TokenKind::End) && diagnostics_.errorCount() - earlierErrors_ < kMaxSyntaxErrors;
}

/// Moves to the next item of the list. Brackets are counted from the start of the item that failed.
void Parser::skipItem(Token first) {
  const uint32_t failure = token_.range.begin;
  OpenBrackets open;
  token_ = first;
  do {
    previousEnd_ = token_.range.end;
    token_ = open.pass(token_, lexer_);
  } while (!at(TokenKind::End) && (token_.range.begin < failure || !open.endsItem(token_)));
  if (at(TokenKind::End)) stop();
}

}  // namespace cvm::syntax
