// utf8proc has the tables. Text that is ASCII, or plainly normalised, never reaches it.
#include "runtime/text/unicode.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <vector>

namespace cvm {
namespace {

/// Every code point below this is in NFC, and joins nothing before it but for LF after CR.
constexpr CodePoint kFirstMark = 0x300;
constexpr CodePoint kGraphemeJoiner = 0x34F;
constexpr size_t kLongestMarkRun = 30;
constexpr auto kNfc = static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE);

constexpr uint64_t kEveryByte = 0x0101'0101'0101'0101;
constexpr uint64_t kHighBits = kEveryByte * 0x80;

template <class T>
uint64_t load(const char* bytes) {
  T chunk = 0;
  std::memcpy(&chunk, bytes, sizeof chunk);
  return chunk;
}

/// Whether `flag`, which is given up to eight bytes at a time, sets the high bit of none.
template <class Flag>
[[gnu::always_inline]] inline bool flagsNoByte(std::string_view text, Flag flag) {
  const char* bytes = text.data();
  const size_t size = text.size();
  uint64_t flags = 0;
  if (size >= 8) {
    for (size_t i = 0; i + 8 < size; i += 8) flags |= flag(load<uint64_t>(bytes + i));
    flags |= flag(load<uint64_t>(bytes + size - 8));
  } else if (size >= 4) {
    flags = flag(load<uint32_t>(bytes) << 32 | load<uint32_t>(bytes + size - 4));
  } else {
    for (size_t i = 0; i < size; ++i) flags |= flag(load<uint8_t>(bytes + i));
  }
  return (flags & kHighBits) == 0;
}

/// Only marks, and the vowels and final consonants of Hangul, compose with what precedes them.
bool startsSegment(CodePoint point) {
  if (point < kFirstMark) return true;
  if ((point >= 0x1161 && point <= 0x1175) || (point >= 0x11A8 && point <= 0x11C2)) return false;
  const auto category = utf8proc_get_property(point)->category;
  return category != UTF8PROC_CATEGORY_MN && category != UTF8PROC_CATEGORY_MC;
}

bool isLeftAlone(CodePoint point) {
  if (point < kFirstMark) return true;
  const utf8proc_property_t& property = *utf8proc_get_property(point);
  const bool decomposes = property.decomp_seqindex != UINT16_MAX && property.decomp_type == 0;
  return !decomposes && startsSegment(point);
}

/// The start of the first segment that normalisation might change, or the size of the text.
size_t stablePrefix(std::string_view text) {
  size_t previous = 0;
  for (size_t offset = 0; offset < text.size();) {
    const size_t start = offset;
    const CodePoint point = readCodePoint(text, offset);
    if (!isLeftAlone(point)) return startsSegment(point) ? start : previous;
    previous = start;
  }
  return text.size();
}

/// Normalises one segment after another, reusing its memory.
class SegmentNormalizer {
 public:
  void append(std::string& out, std::string_view segment) {
    points_.clear();
    marks_ = 0;
    for (size_t offset = 0; offset < segment.size();) decompose(std::max(readCodePoint(segment, offset), 0));
    const auto size =
        utf8proc_normalize_utf32(points_.data(), static_cast<utf8proc_ssize_t>(points_.size()), kNfc);
    std::for_each(points_.begin(), points_.begin() + size,
                  [&](CodePoint point) { appendCodePoint(out, point); });
  }

 private:
  static int combiningClass(CodePoint point) { return utf8proc_get_property(point)->combining_class; }

  void decompose(CodePoint point) {
    std::array<CodePoint, 8> parts{};
    const auto count = utf8proc_decompose_char(point, parts.data(), parts.size(), kNfc, nullptr);
    std::for_each(parts.begin(), parts.begin() + count, [&](CodePoint part) { insertInOrder(part); });
  }

  void insertInOrder(CodePoint point) {
    const int order = combiningClass(point);
    marks_ = order == 0 ? 0 : marks_ + 1;
    if (marks_ > kLongestMarkRun) {
      points_.push_back(kGraphemeJoiner);
      marks_ = 1;
    }
    auto place = points_.end();
    while (order != 0 && place != points_.begin() && combiningClass(*(place - 1)) > order) --place;
    points_.insert(place, point);
  }

  std::vector<CodePoint> points_;
  size_t marks_ = 0;  // At the end of `points_`.
};

}  // namespace

CodePoint readCodePoint(std::string_view bytes, size_t& offset) {
  const auto* start = reinterpret_cast<const utf8proc_uint8_t*>(bytes.data()) + offset;
  CodePoint point = *start;
  const auto available = static_cast<utf8proc_ssize_t>(bytes.size() - offset);
  const utf8proc_ssize_t size = point < 0x80 ? 1 : utf8proc_iterate(start, available, &point);
  offset += size > 0 ? static_cast<size_t>(size) : 1;
  return size > 0 ? point : kMalformedCodePoint;
}

void appendCodePoint(std::string& text, CodePoint point) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto size = static_cast<size_t>(utf8proc_encode_char(point, bytes.data()));
  text.append(reinterpret_cast<const char*>(bytes.data()), size);
}

std::string abbreviate(std::string_view text, size_t bytes) {
  if (text.size() <= bytes) return std::string(text);
  while (bytes > 0 && isContinuationByte(text[bytes])) --bytes;
  return std::string(text.substr(0, bytes)) + "...";
}

bool isAscii(std::string_view bytes) {
  return flagsNoByte(bytes, [](uint64_t chunk) { return chunk; });
}

bool isPlainText(std::string_view text) {
  // Among ASCII bytes, subtracting one borrows only from a byte that the exclusive or has made zero.
  return flagsNoByte(text,
                     [](uint64_t chunk) { return chunk | ((chunk ^ (kEveryByte * '\r')) - kEveryByte); });
}

bool isValidUtf8(std::string_view bytes) {
  if (isAscii(bytes)) return true;
  for (size_t offset = 0; offset < bytes.size();) {
    if (readCodePoint(bytes, offset) == kMalformedCodePoint) return false;
  }
  return true;
}

std::string normalize(std::string_view text) {
  if (isAscii(text)) return std::string(text);
  std::string out;
  out.reserve(text.size());
  SegmentNormalizer normalizer;
  while (true) {
    const size_t stable = stablePrefix(text);
    out.append(text.substr(0, stable));
    text.remove_prefix(stable);
    if (text.empty()) return out;

    size_t end = 0;
    readCodePoint(text, end);
    end += continuationEnd(text.substr(end));
    normalizer.append(out, text.substr(0, end));
    text.remove_prefix(end);
  }
}

bool isSurelyNormalized(std::string_view text) { return isAscii(text) || stablePrefix(text) == text.size(); }

bool isNormalized(std::string_view text) { return isSurelyNormalized(text) || normalize(text) == text; }

size_t continuationEnd(std::string_view text) {
  size_t end = 0;
  for (size_t next = 0; next < text.size() && !startsSegment(readCodePoint(text, next));) end = next;
  return end;
}

size_t lastSegmentStart(std::string_view text) {
  for (size_t start = text.size(); start-- != 0;) {
    size_t offset = start;
    if (!isContinuationByte(text[start]) && startsSegment(readCodePoint(text, offset))) return start;
  }
  return 0;
}

std::string toLowerCase(std::string_view text) {
  std::string out;
  out.reserve(text.size());
  for (size_t offset = 0; offset < text.size();)
    appendCodePoint(out, utf8proc_tolower(readCodePoint(text, offset)));
  return out;
}

size_t nextGrapheme(std::string_view text, size_t offset) {
  CodePoint previous = readCodePoint(text, offset);
  utf8proc_int32_t state = 0;
  for (size_t next = offset; next < text.size(); offset = next) {
    const CodePoint point = readCodePoint(text, next);
    const bool isSimple = previous < kFirstMark && point < kFirstMark && previous != '\r';
    if (isSimple || utf8proc_grapheme_break_stateful(previous, point, &state)) break;
    previous = point;
  }
  return offset;
}

size_t countGraphemes(std::string_view text) {
  if (isPlainText(text)) return text.size();
  size_t count = 0;
  for (size_t offset = 0; offset < text.size(); offset = nextGrapheme(text, offset)) ++count;
  return count;
}

}  // namespace cvm
