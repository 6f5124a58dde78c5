// Character classes, the keyword table, and a scan for each kind of token.
#include "compiler/syntax/lexer.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "compiler/diagnostics/input_limits.h"

namespace cvm {
namespace {

using enum TokenKind;

constexpr bool isDigit(char c) { return c >= '0' && c <= '9'; }
constexpr bool isLetter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }

constexpr auto kWordBytes = [] {
  std::array<bool, 256> table{};
  for (char c = '0'; c <= 'z'; ++c) table[static_cast<size_t>(c)] = isDigit(c) || isLetter(c) || c == '_';
  return table;
}();

bool isWordByte(char c) { return kWordBytes[static_cast<unsigned char>(c)]; }

struct Spelling {
  TokenKind kind = Identifier;
  std::string_view text;
};

#define CVM_SPELLING(name, text) Spelling{TokenKind::name, text},
constexpr std::array kSigns = {CVM_PUNCTUATION(CVM_SPELLING)};
constexpr std::array kKeywords = {CVM_SOFT_KEYWORDS(CVM_SPELLING) CVM_HARD_KEYWORDS(CVM_SPELLING)};
#undef CVM_SPELLING

constexpr size_t kKeywordSlots = 512;

constexpr size_t keywordSlot(std::string_view word) {
  return (static_cast<size_t>(word.front()) * 37 + static_cast<size_t>(word.back()) * 11 +
          word.size() * 101) %
         kKeywordSlots;
}

/// Open addressing; `Identifier` marks a free slot.
constexpr auto kKeywordTable = [] {
  std::array<TokenKind, kKeywordSlots> table{};
  table.fill(Identifier);
  for (const Spelling& keyword : kKeywords) {
    size_t slot = keywordSlot(keyword.text);
    while (table[slot] != Identifier) slot = (slot + 1) % kKeywordSlots;
    table[slot] = keyword.kind;
  }
  return table;
}();

constexpr std::string_view keywordText(TokenKind kind) {
  return kKeywords[static_cast<size_t>(kind) - static_cast<size_t>(kKeywords.front().kind)].text;
}

TokenKind classifyWord(std::string_view word) {
  for (size_t slot = keywordSlot(word);; slot = (slot + 1) % kKeywordSlots) {
    const TokenKind kind = kKeywordTable[slot];
    if (kind == Identifier || keywordText(kind) == word) return kind;
  }
}

/// The sign that each byte is on its own.
constexpr auto kSingleSigns = [] {
  std::array<TokenKind, 256> table{};
  table.fill(StrayCharacter);
  for (const Spelling& sign : kSigns) {
    if (sign.text.size() == 1) table[static_cast<size_t>(sign.text.front())] = sign.kind;
  }
  return table;
}();

/// The longer sign that `next` makes of `sign`, or else `sign`.
constexpr TokenKind extendSign(TokenKind sign, char next) {
  switch (sign) {
    case Ampersand: return next == '&' ? AndAnd : sign;
    case Bar: return next == '|' ? OrOr : sign;
    case Bang: return next == '=' ? NotEqual : sign;
    case Equal: return next == '=' ? EqualEqual : sign;
    case Greater: return next == '=' ? GreaterEqual : sign;
    case Minus: return next == '>' ? Arrow : sign;
    case Question:
      if (next == '?') return QuestionQuestion;
      return next == '.' ? QuestionDot : sign;
    case Less:
      if (next == '-') return Move;
      if (next == '<') return LessLess;
      return next == '=' ? LessEqual : sign;
    case Move:
      if (next == '!') return ForceMove;
      return next == '>' ? Swap : sign;
    case As:
      if (next == '!') return AsForce;
      return next == '?' ? AsFailable : sign;
    default: return sign;
  }
}

TokenKind readLongest(TokenKind kind, const char* text, uint32_t& at) {
  for (TokenKind longer = extendSign(kind, text[at]); longer != kind; longer = extendSign(kind, text[at])) {
    kind = longer;
    ++at;
  }
  return kind;
}

}  // namespace

std::string_view spelling(TokenKind kind) {
  if (kind > Identifier) return keywordText(kind);
  const auto* sign = std::find_if(kSigns.begin(), kSigns.end(), [&](Spelling s) { return s.kind == kind; });
  return sign == kSigns.end() ? std::string_view() : sign->text;
}

Token Lexer::tokenAt(uint32_t offset) const {
  Token token;
  uint32_t at = offset;
  const bool commentsAreClosed = skipTrivia(at, token);
  token.followsSpace = at != offset;
  token.range.begin = at;
  const char first = text_[at];
  if (!commentsAreClosed) {
    token.kind = UnclosedComment;
    at = size_;
  } else if (isWordByte(first)) {
    token.kind = isDigit(first) ? readNumber(at) : readWord(at);
  } else if (first == '"') {
    token.kind = readStringPiece(at);
  } else if (at < size_) {
    token.kind = readSign(at);
  }
  token.range.end = at;
  return token;
}

Token Lexer::stringPieceAt(uint32_t offset) const {
  uint32_t at = offset;
  const TokenKind kind = readStringPiece(at);
  return {.kind = kind, .range = {offset, at}};
}

/// Stops in front of a comment that never ends, and then gives false.
bool Lexer::skipTrivia(uint32_t& at, Token& token) const {
  for (;;) {
    while (text_[at] == ' ') ++at;
    const char next = text_[at];
    if (next == '\n' || next == '\t' || next == '\r') {
      token.startsLine |= next == '\n';
      ++at;
    } else if (next == '/' && text_[at + 1] == '/') {
      token.followsComment = true;
      skipLineComment(at);
    } else if (next == '/' && text_[at + 1] == '*') {
      const uint32_t begin = at;
      if (!skipBlockComment(at)) return false;
      token.followsComment = true;
      token.startsLine |= std::find(text_ + begin, text_ + at, '\n') != text_ + at;
    } else {
      return true;
    }
  }
}

void Lexer::skipLineComment(uint32_t& at) const {
  at = static_cast<uint32_t>(std::min<size_t>(std::string_view(text_, size_).find('\n', at), size_));
}

/// Block comments nest. Leaves `at` alone if this one never ends.
bool Lexer::skipBlockComment(uint32_t& at) const {
  uint32_t depth = 0;
  for (uint32_t next = at; next < size_; ++next) {
    if (text_[next] == '/' && text_[next + 1] == '*') {
      ++next;
      ++depth;
    } else if (text_[next] == '*' && text_[next + 1] == '/') {
      ++next;
      if (--depth != 0) continue;
      at = next + 1;
      return true;
    }
  }
  return false;
}

TokenKind Lexer::readWord(uint32_t& at) const {
  const char* begin = text_ + at;
  const char* end = begin;
  while (isWordByte(*end)) ++end;
  const std::string_view word(begin, end);
  at += static_cast<uint32_t>(word.size());
  if (word.size() > kMaxIdentifierLength) return OverlongName;
  const TokenKind kind = classifyWord(word);
  return kind == As ? readLongest(kind, text_, at) : kind;
}

/// Takes all that could be meant as part of the number; the parser checks the digits.
TokenKind Lexer::readNumber(uint32_t& at) const {
  if (text_[at] == '0' && isLetter(text_[at + 1])) {
    while (isWordByte(text_[at])) ++at;
    return Integer;
  }
  const auto skipDigits = [&] {
    while (isDigit(text_[at]) || text_[at] == '_') ++at;
  };
  skipDigits();
  if (text_[at] != '.') return Integer;
  ++at;
  skipDigits();
  return FixedPoint;
}

TokenKind Lexer::readStringPiece(uint32_t& at) const {
  ++at;
  while (at < size_ && text_[at] != '\n') {
    const char next = text_[at++];
    if (next == '"') return String;
    if (next == '\\' && at < size_ && text_[at] != '\n' && text_[at++] == '(') return TemplateText;
  }
  return UnclosedString;
}

TokenKind Lexer::readSign(uint32_t& at) const {
  const TokenKind kind = kSingleSigns[static_cast<unsigned char>(text_[at++])];
  if (kind != StrayCharacter) return readLongest(kind, text_, at);
  while (isContinuationByte(text_[at])) ++at;
  return kind;
}

std::string Lexer::docCommentIn(SourceRange gap) const {
  std::string doc;
  bool continuesLines = false;
  for (uint32_t at = gap.begin; at < gap.end;) {
    const uint32_t begin = at;
    if (text_[at] != '/') {
      ++at;
      continue;
    }
    if (text_[at + 1] == '/') {
      skipLineComment(at);
    } else if (!skipBlockComment(at)) {
      break;
    }
    const std::string_view comment(text_ + begin, at - begin);
    const bool isDocLine = comment.starts_with("///");
    if (isDocLine && continuesLines) {
      doc += '\n';
    } else {
      doc.clear();
    }
    if (isDocLine) doc += comment.substr(3);
    if (comment.starts_with("/**") && comment != "/**/") doc = comment.substr(3, comment.size() - 5);
    continuesLines = isDocLine;
  }
  return doc;
}

}  // namespace cvm
