// Character classes, the keyword table, and a scan for each kind of token.
#include "compiler/syntax/lexer.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "compiler/diagnostics/input_limits.h"
#include "runtime/text/unicode.h"

namespace cvm {
namespace {

using enum TokenKind;

constexpr bool isDigit(char c) { return c >= '0' && c <= '9'; }
constexpr bool isLetter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }

constexpr auto kWordBytes = [] {
  std::array<bool, 256> table{};
  for (char c = '0'; c <= 'z'; ++c)
    table[static_cast<unsigned char>(c)] = isDigit(c) || isLetter(c) || c == '_';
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

/// Keywords are too short for a call of `memcmp` to pay.
bool isSameWord(std::string_view a, std::string_view b) {
  return a.size() == b.size() && std::mismatch(a.begin(), a.end(), b.begin()).first == a.end();
}

TokenKind classifyWord(std::string_view word) {
  for (size_t slot = keywordSlot(word);; slot = (slot + 1) % kKeywordSlots) {
    const TokenKind kind = kKeywordTable[slot];
    if (kind == Identifier || isSameWord(keywordText(kind), word)) return kind;
  }
}

/// The sign that each byte is on its own.
constexpr auto kSingleSigns = [] {
  std::array<TokenKind, 256> table{};
  table.fill(StrayCharacter);
  for (const Spelling& sign : kSigns) {
    if (sign.text.size() == 1) table[static_cast<unsigned char>(sign.text.front())] = sign.kind;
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

}  // namespace

std::string_view spelling(TokenKind kind) {
  if (kind > Identifier) return keywordText(kind);
  const auto* sign = std::find_if(kSigns.begin(), kSigns.end(), [&](Spelling s) { return s.kind == kind; });
  return sign == kSigns.end() ? std::string_view() : sign->text;
}

Token Lexer::tokenAt(uint32_t offset) const {
  Token token;
  uint32_t begin = offset;
  for (;; ++begin) {
    const char next = text_[begin];
    if (static_cast<unsigned char>(next) > ' ' && next != '/') break;
    if (next == ' ' || next == '\t' || next == '\r') continue;
    if (next == '\n') {
      token.startsLine = true;
      continue;
    }
    const uint32_t end = commentEnd(begin);
    if (end == begin) break;
    if (end == kUnclosed) return {.kind = UnclosedComment, .followsSpace = true, .range = {begin, size_}};
    token.followsComment = true;
    token.startsLine |= text_[begin + 1] == '*' && std::find(text_ + begin, text_ + end, '\n') != text_ + end;
    begin = end - 1;
  }
  const Scan scan = scanToken(begin);
  token.kind = scan.kind;
  token.followsSpace = begin != offset;
  token.range = {begin, scan.end};
  return token;
}

Token Lexer::stringPieceAt(uint32_t offset) const {
  const Scan scan = scanStringPiece(offset);
  return {.kind = scan.kind, .range = {offset, scan.end}};
}

uint32_t Lexer::commentEnd(uint32_t at) const {
  if (text_[at] != '/') return at;
  if (text_[at + 1] == '/') {
    return static_cast<uint32_t>(std::min<size_t>(std::string_view(text_, size_).find('\n', at), size_));
  }
  if (text_[at + 1] != '*') return at;
  for (uint32_t depth = 0; at < size_; ++at) {
    if (text_[at] == '/' && text_[at + 1] == '*') {
      ++at;
      ++depth;
    } else if (text_[at] == '*' && text_[at + 1] == '/') {
      ++at;
      if (--depth == 0) return at + 1;
    }
  }
  return kUnclosed;
}

inline Lexer::Scan Lexer::scanToken(uint32_t at) const {
  const char first = text_[at];
  if (isWordByte(first)) return isDigit(first) ? scanNumber(at) : scanWord(at);
  if (const TokenKind sign = kSingleSigns[static_cast<unsigned char>(first)]; sign != StrayCharacter) {
    return longestSign({sign, at + 1});
  }
  if (first == '"') return scanStringPiece(at);
  if (at == size_) return {End, at};
  ++at;
  while (isContinuationByte(text_[at])) ++at;
  return {StrayCharacter, at};
}

inline Lexer::Scan Lexer::scanWord(uint32_t at) const {
  const uint32_t begin = at;
  while (isWordByte(text_[at])) ++at;
  if (at - begin > kMaxIdentifierLength) return {OverlongName, at};
  const Scan word{classifyWord({text_ + begin, at - begin}), at};
  return word.kind == As ? longestSign(word) : word;
}

inline Lexer::Scan Lexer::longestSign(Scan sign) const {
  for (;; ++sign.end) {
    const TokenKind longer = extendSign(sign.kind, text_[sign.end]);
    if (longer == sign.kind) return sign;
    sign.kind = longer;
  }
}

/// Takes all that could be meant as part of the number; the parser checks the digits.
Lexer::Scan Lexer::scanNumber(uint32_t at) const {
  if (text_[at] == '0' && isLetter(text_[at + 1])) {
    while (isWordByte(text_[at])) ++at;
    return {Integer, at};
  }
  const auto skipDigits = [&] {
    while (isDigit(text_[at]) || text_[at] == '_') ++at;
  };
  skipDigits();
  if (text_[at] != '.') return {Integer, at};
  ++at;
  skipDigits();
  return {FixedPoint, at};
}

Lexer::Scan Lexer::scanStringPiece(uint32_t at) const {
  ++at;
  while (at < size_ && text_[at] != '\n') {
    const char next = text_[at++];
    if (next == '"') return {String, at};
    if (next == '\\' && at < size_ && text_[at] != '\n' && text_[at++] == '(') return {TemplateText, at};
  }
  return {UnclosedString, at};
}

std::string Lexer::docCommentIn(SourceRange gap) const {
  std::string doc;
  bool continuesLines = false;
  for (uint32_t at = gap.begin; at < gap.end;) {
    const uint32_t begin = at;
    at = std::clamp(commentEnd(at), at + 1, gap.end);
    if (text_[begin] != '/') continue;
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
