// Byte-order marks, UTF-16, line ends, and names for the characters that word processors slip into code.
#include "compiler/diagnostics/decoding.h"

#include <utf8proc.h>

#include <array>
#include <utility>

#include "compiler/diagnostics/diagnostics.h"
#include "compiler/diagnostics/input_limits.h"
#include "runtime/text/unicode.h"

namespace cvm {
namespace {

#include "compiler/diagnostics/errors.def"

constexpr size_t kNone = std::string_view::npos;
constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
constexpr std::string_view kLittleEndianMark = "\xFF\xFE";
constexpr std::string_view kBigEndianMark = "\xFE\xFF";

struct Lookalike {
  int32_t first;
  int32_t last;
  std::string_view name;
  std::string_view replacement;
};

constexpr auto kLookalikes = std::to_array<Lookalike>({
    {0x0000, 0x001F, "a control character", ""},       {0x0027, 0x0027, "a single quote", "\""},
    {0x007F, 0x009F, "a control character", ""},       {0x00A0, 0x00A0, "a no-break space", " "},
    {0x00D7, 0x00D7, "a multiplication sign", "*"},    {0x2000, 0x200A, "a typographic space", " "},
    {0x200B, 0x200F, "an invisible character", ""},    {0x2010, 0x2015, "a typographic dash", "-"},
    {0x2018, 0x201F, "a curly quote", "\""},           {0x2028, 0x202E, "an invisible character", ""},
    {0x202F, 0x202F, "a no-break space", " "},         {0x2060, 0x2069, "an invisible character", ""},
    {0x2190, 0x2190, "an arrow sign", "<-"},           {0x2212, 0x2212, "a typographic minus", "-"},
    {0x2260, 0x2260, "a not-equal sign", "!="},        {0x2264, 0x2264, "a less-or-equal sign", "<="},
    {0x2265, 0x2265, "a greater-or-equal sign", ">="}, {0x3000, 0x3000, "a full-width space", " "},
    {0xFEFF, 0xFEFF, "a byte-order mark", ""},         {0xFF08, 0xFF08, "a full-width parenthesis", "("},
    {0xFF09, 0xFF09, "a full-width parenthesis", ")"}, {0xFF0C, 0xFF0C, "a full-width comma", ","},
    {0xFF1A, 0xFF1A, "a full-width colon", ":"},       {0xFF1B, 0xFF1B, "a full-width semicolon", ";"},
});

std::string upperHexadecimal(uint32_t value, size_t minimumDigits) {
  std::string digits;
  for (; value != 0 || digits.size() < minimumDigits; value /= 16) {
    digits.insert(digits.begin(), "0123456789ABCDEF"[value % 16]);
  }
  return digits;
}

size_t findInvalidUtf8(std::string_view text) {
  if (isAscii(text)) return kNone;
  for (size_t at = 0, next = 0; at < text.size(); at = next) {
    if (readCodePoint(text, next) == kMalformedCodePoint) return at;
  }
  return kNone;
}

/// Converts up to the first malformed unit, and says whether that was all.
bool convertUtf16(std::string_view bytes, bool isBigEndian, std::string& text) {
  const auto unit = [&](size_t at) {
    const auto first = static_cast<unsigned char>(bytes[at]);
    const auto second = static_cast<unsigned char>(bytes[at + 1]);
    return isBigEndian ? first << 8 | second : second << 8 | first;
  };
  size_t at = 0;
  for (; at + 2 <= bytes.size(); at += 2) {
    int32_t value = unit(at);
    if ((value & 0xFC00) == 0xD800 && at + 4 <= bytes.size() && (unit(at + 2) & 0xFC00) == 0xDC00) {
      at += 2;
      value = 0x10000 + ((value & 0x3FF) << 10) + (unit(at) & 0x3FF);
    }
    if (!utf8proc_codepoint_valid(value)) return false;
    appendCodePoint(text, value);
  }
  return at == bytes.size();
}

void normalizeLineEnds(std::string& text) {
  size_t kept = text.find('\r');
  if (kept == kNone) return;
  for (size_t at = kept; at < text.size(); ++at) {
    const bool isReturn = text[at] == '\r';
    if (isReturn && text[at + 1] == '\n') continue;
    text[kept++] = isReturn ? '\n' : text[at];
  }
  text.resize(kept);
}

/// An interpreter line names a path; `#!x` alone is a pragma, if a wrong one.
void dropInterpreterLine(std::string& text) {
  if (text.starts_with("#!/") || text.starts_with("#! /")) text.erase(0, text.find('\n'));
}

void reportInvalidUtf8(Diagnostics& diagnostics, size_t offset) {
  const auto begin = static_cast<uint32_t>(offset);
  const auto byte = static_cast<unsigned char>(diagnostics.source().text()[offset]);
  diagnostics.report({begin, begin + 1}, kInvalidUtf8, upperHexadecimal(byte, 2))
      .help("save the file as UTF-8");
}

}  // namespace

bool startsWithUtf16Mark(std::string_view bytes) {
  return bytes.starts_with(kLittleEndianMark) || bytes.starts_with(kBigEndianMark);
}

Source decodeSource(std::string path, std::string bytes, std::vector<Diagnostic>& problems,
                    uint32_t firstLine) {
  bool isValidUtf16 = true;
  if (startsWithUtf16Mark(bytes)) {
    std::string text;
    isValidUtf16 = convertUtf16(std::string_view(bytes).substr(2), bytes.starts_with(kBigEndianMark), text);
    bytes = std::move(text);
  }
  if (bytes.starts_with(kUtf8Mark)) bytes.erase(0, kUtf8Mark.size());
  const bool isTooLarge = bytes.size() > kMaxSourceBytes;
  if (isTooLarge) bytes.clear();
  normalizeLineEnds(bytes);
  dropInterpreterLine(bytes);

  Source source(std::move(path), std::move(bytes), firstLine);
  Diagnostics diagnostics(source);
  if (isTooLarge) {
    diagnostics.report({}, kSourceTooLarge, kMaxSourceBytes >> 20);
  } else if (!isValidUtf16) {
    const auto end = static_cast<uint32_t>(source.text().size());
    diagnostics.report({end, end}, kInvalidUtf16).help("save the file as UTF-8");
  } else if (const size_t invalid = findInvalidUtf8(source.text()); invalid != kNone) {
    reportInvalidUtf8(diagnostics, invalid);
  } else {
    return source;
  }
  problems.push_back(diagnostics.all().front());
  return {source.path(), ""};
}

StrayCharacter describeCharacter(std::string_view text) {
  size_t size = 0;
  const CodePoint value = readCodePoint(text, size);
  if (value == kMalformedCodePoint) return {1, "a byte that is not UTF-8", ""};
  const std::string number = " (U+" + upperHexadecimal(static_cast<uint32_t>(value), 4) + ")";
  for (const Lookalike& known : kLookalikes) {
    if (value >= known.first && value <= known.last) {
      return {size, std::string(known.name) + number, known.replacement};
    }
  }
  return {size, "the character `" + std::string(text.substr(0, size)) + "`" + (size > 1 ? number : ""), ""};
}

}  // namespace cvm
