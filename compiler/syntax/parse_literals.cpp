// Numbers, strings, arrays, dictionaries and paths. A literal's text is copied only if it has to change.
#include <utf8proc.h>

#include <charconv>

#include "compiler/syntax/grammar.h"
#include "runtime/text/hex.h"
#include "runtime/text/unicode.h"

namespace cvm::syntax {
namespace {

constexpr size_t kMaxEscapeDigits = 8;

/// Zero for a letter that names no radix.
uint8_t radixOfPrefix(char letter) {
  switch (letter) {
    case 'b': return 2;
    case 'o': return 8;
    case 'x': return 16;
    default: return 0;
  }
}

void checkDigits(Diagnostics& diagnostics, SourceRange range, uint8_t radix) {
  const std::string_view digits = diagnostics.source().text(range);
  for (uint32_t i = 0; i < digits.size(); ++i) {
    const SourceRange place{range.begin + i, range.begin + i + 1};
    if (digits[i] != '_' && hexValue(digits[i]) >= radix) {
      diagnostics.report(place, kInvalidDigit, digits.substr(i, 1), radix);
      return;
    }
    if (digits[i] == '_' && (i == 0 || i + 1 == digits.size())) {
      diagnostics.report(place, kMisplacedUnderscore);
      return;
    }
  }
}

}  // namespace

SourceRange Parser::numberToken() {
  const SourceRange range = advance();
  if (range.end - range.begin > kMaxNumberLiteralLength) {
    diagnostics_.report(range, kTokenTooLong, "number", kMaxNumberLiteralLength);
    throw Abandoned{};
  }
  if (touches(TokenKind::Identifier) && !text(range).ends_with('.')) {
    const SourceRange letter{range.end, range.end + 1};
    diagnostics_.report(letter, kInvalidDigit, text(letter), 10)
        .help("a number has no suffix or exponent, and a name cannot start with a digit");
    throw Abandoned{};
  }
  return range;
}

std::string_view Parser::withoutUnderscores(std::string_view digits) {
  if (digits.find('_') == std::string_view::npos) return digits;
  std::string kept(digits);
  std::erase(kept, '_');
  return kept.empty() ? "0" : arena_.copyText(kept);
}

IntegerExpr* Parser::integerLiteral() {
  auto* node = make<IntegerExpr>(numberToken());
  const std::string_view written = text(node->range);
  SourceRange digits = node->range;
  if (written.size() > 1 && written[1] != '_' && hexValue(written[1]) >= 10) {
    node->radix = radixOfPrefix(written[1]);
    digits.begin += 2;
  }
  if (node->radix == 0) {
    diagnostics_.report(node->range, kUnknownNumberPrefix, written.substr(0, 2))
        .help("the prefixes are `0b` for binary, `0o` for octal and `0x` for hexadecimal");
  } else if (digits.empty()) {
    diagnostics_.report(node->range, kMissingDigits, written);
  } else {
    checkDigits(diagnostics_, digits, node->radix);
  }
  node->digits = withoutUnderscores(text(digits));
  return node;
}

Expr* Parser::fixedPointLiteral() {
  auto* node = make<FixedPointExpr>(numberToken());
  const std::string_view written = text(node->range);
  const size_t point = written.find('.');
  if (point + 1 == written.size()) {
    const bool namesMember = isWord(token_.kind) && !token_.followsSpace;
    diagnostics_.report(node->range, kMissingDigits, written)
        .help(namesMember ? "to use a member of a number, write `({0}).{1}`" : "write `{0}.0`",
              written.substr(0, point), text(token_.range));
    if (namesMember) throw Abandoned{};
  }
  node->integerDigits = withoutUnderscores(written.substr(0, point));
  node->fractionDigits = withoutUnderscores(written.substr(point + 1));
  return node;
}

Expr* Parser::stringLiteral() {
  auto* node = make<StringExpr>(token_.range);
  node->value = stringPiece();
  return node;
}

Expr* Parser::templateLiteral() {
  if (templateDepth_ != 0) {
    diagnostics_.report(token_.range, kNestedTemplate).help("build the inner string in a variable first");
  }
  const Nesting nesting(*this, templateDepth_, kMaxExpressionNesting, "expressions");
  auto* node = make<TemplateExpr>(token_.range);
  std::vector<std::string_view> texts;
  ListBuilder<Expr*> values(lists_);
  while (at(TokenKind::TemplateText)) {
    const SourceRange opening{token_.range.end - 2, token_.range.end};
    texts.push_back(stringPiece());
    values.add(expression());
    // The quote that should have ended this string, read as the start of another.
    if (at(TokenKind::UnclosedString)) token_.kind = TokenKind::String;
    if (!at(TokenKind::RightParen)) failUnclosed(TokenKind::RightParen, opening, false);
    token_ = lexer_.stringPieceAt(token_.range.begin);
  }
  failOnFaultyToken();
  texts.push_back(stringPiece());
  node->texts = arena_.copy(texts);
  node->values = values.finish(arena_);
  return finish(node);
}

/// Takes a `String` or `TemplateText` token, and gives the text between its delimiters.
std::string_view Parser::stringPiece() {
  const SourceRange content{token_.range.begin + 1, token_.range.end - (at(TokenKind::String) ? 1 : 2)};
  const std::string_view written = text(content);
  if (written.size() > kMaxStringLiteralLength) {
    diagnostics_.report(token_.range, kTokenTooLong, "string", kMaxStringLiteralLength);
  }
  advance();
  if (written.find('\\') == std::string_view::npos) return written;
  std::string value;
  for (uint32_t offset = content.begin; offset < content.end;) {
    if (source_.text()[offset] == '\\') {
      offset = decodeEscape({offset, content.end}, value);
    } else {
      value += source_.text()[offset++];
    }
  }
  return arena_.copyText(value);
}

/// Decodes the escape that `rest` starts with, and gives its end. A fault skips all of `rest`.
uint32_t Parser::decodeEscape(SourceRange rest, std::string& value) {
  const char letter = text(rest)[1];
  switch (letter) {
    case '0': value += '\0'; break;
    case 'n': value += '\n'; break;
    case 'r': value += '\r'; break;
    case 't': value += '\t'; break;
    case '"':
    case '\'':
    case '\\': value += letter; break;
    case 'u': return decodeUnicodeEscape(rest, value);
    default: {
      SourceRange escape{rest.begin, rest.begin + 2};
      while (isContinuationByte(source_.text()[escape.end])) ++escape.end;
      diagnostics_.report(escape, kUnknownEscape, text(escape))
          .help(R"(the escapes are `\0`, `\n`, `\r`, `\t`, `\"`, `\'`, `\\`, `\u{{...}}` and `\(...)`)");
      return rest.end;
    }
  }
  return rest.begin + 2;
}

uint32_t Parser::decodeUnicodeEscape(SourceRange rest, std::string& value) {
  constexpr std::string_view kOpening = "\\u{";
  const std::string_view written = text(rest).substr(0, kOpening.size() + kMaxEscapeDigits + 1);
  const size_t brace = written.find('}');
  uint32_t scalar = 0;
  const bool isWellFormed =
      written.starts_with(kOpening) && brace != std::string_view::npos && brace > kOpening.size() &&
      std::from_chars(&written[kOpening.size()], &written[brace], scalar, 16).ptr == &written[brace];
  if (!isWellFormed) {
    diagnostics_.report({rest.begin, rest.begin + 2}, kMalformedUnicodeEscape).help("as in `\\u{{1F600}}`");
    return rest.end;
  }
  const SourceRange escape{rest.begin, rest.begin + static_cast<uint32_t>(brace) + 1};
  if (!utf8proc_codepoint_valid(static_cast<int32_t>(scalar))) {
    diagnostics_.report(escape, kInvalidUnicodeScalar, text(escape))
        .help("scalar values run from 0 to D7FF and from E000 to 10FFFF");
    return rest.end;
  }
  appendCodePoint(value, static_cast<CodePoint>(scalar));
  return escape.end;
}

Expr* Parser::arrayLiteral() {
  auto* node = make<ArrayExpr>(advance());
  ListBuilder<Expr*> elements(lists_);
  for (bool more = !at(TokenKind::RightBracket); more; more = acceptListComma(TokenKind::RightBracket)) {
    elements.add(expression());
  }
  expectClosing(TokenKind::RightBracket, node->range, true);
  node->elements = elements.finish(arena_);
  return finish(node);
}

Expr* Parser::dictionaryLiteral() {
  auto* node = make<DictionaryExpr>(advance());
  ListBuilder<DictionaryExpr::Entry> entries(lists_);
  for (bool more = !at(TokenKind::RightBrace); more; more = acceptListComma(TokenKind::RightBrace)) {
    Expr* key = expression();
    expect(TokenKind::Colon, "after the key of a dictionary entry");
    entries.add({key, expression()});
  }
  expectClosing(TokenKind::RightBrace, node->range, true);
  node->entries = entries.finish(arena_);
  return finish(node);
}

Expr* Parser::pathLiteral() {
  auto* node = make<PathExpr>(advance());
  node->domain = word("the domain of a path, as in `/storage/name`");
  expect(TokenKind::Slash, "and a name after the domain of a path");
  node->name = word("the name of a path, as in `/storage/name`");
  finish(node);
  if (text(node->range).size() != node->domain.text.size() + node->name.text.size() + 2) {
    diagnostics_.report(node->range, kSpaceNotAllowed, "inside a path");
  }
  return node;
}

}  // namespace cvm::syntax
