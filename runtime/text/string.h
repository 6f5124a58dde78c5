// Strings and Characters on the heap. Both hold NFC-normalised UTF-8, so equal texts have equal bytes, and
// the order of the bytes is the order of the code points.
#pragma once

#include <bit>
#include <cstring>
#include <string_view>

#include "runtime/runtime.h"
#include "runtime/text/unicode.h"

namespace cvm {

/// A String of well-formed UTF-8, which is normalised first.
Value makeString(Runtime& runtime, std::string_view text);
/// The same for text that is in NFC already.
Value makeNormalizedString(Runtime& runtime, std::string_view text);
/// A Character of one grapheme in NFC.
Value makeCharacter(Runtime& runtime, std::string_view grapheme);

/// Whether the string is known to have one byte for each grapheme, so that an index is an offset.
inline bool isSimple(const String& string) { return string.length == string.size; }

/// Up to this size, comparing two texts costs no computation.
constexpr size_t kLongestShortText = 63;

/// A word of the text; in the first, bytes beyond the text are zero.
inline uint64_t textWord(const String& string, size_t offset) {
  uint64_t word = 0;
  std::memcpy(&word, trailing<const char>(&string) + offset, sizeof word);
  return word;
}

/// Whether two texts are equal. It calls nothing, so it suits those that are short.
[[gnu::always_inline]] inline bool isSameText(const String& left, const String& right) {
  const size_t size = left.size;
  if (textWord(left, 0) != textWord(right, 0) || size != right.size) return false;
  // The last word may overlap the one before it.
  for (size_t offset = sizeof(Word); offset < size; offset += sizeof(Word)) {
    const size_t start = offset + sizeof(Word) <= size ? offset : size - sizeof(Word);
    if (textWord(left, start) != textWord(right, start)) return false;
  }
  return true;
}

/// The first eight bytes as a number, so that texts which differ there are in the order of their numbers.
inline uint64_t orderOfPrefix(const String& string) {
  const uint64_t word = textWord(string, 0);
  return std::endian::native == std::endian::little ? __builtin_bswap64(word) : word;
}

/// A String of `size` bytes for the caller to write, in NFC. If each will be a grapheme, it may say so.
Value makeBlankString(Runtime& runtime, size_t size, bool simple);
/// The bytes from `begin` up to `end`, both grapheme boundaries, as a String or a Character.
Value makeSubstring(Runtime& runtime, const String& string, size_t begin, size_t end,
                    TypeKind kind = TypeKind::String);

uint32_t computeLength(Runtime& runtime, String& string);
/// In graphemes.
inline uint32_t lengthOf(Runtime& runtime, String& string) {
  return string.length != String::kUnknownLength ? string.length : computeLength(runtime, string);
}

/// `string[index]` for a tagged integer, in amortised constant time. Aborts if it is out of bounds.
Value characterAt(Runtime& runtime, String& string, Word index);

/// `left.concat(right)`. If `left` is the only count of its String, that is appended to in place, so pass it
/// by move when it is dead. `right` may be the same String.
Value concatenate(Runtime& runtime, Value left, const String& right);

uint32_t computeHash(Runtime& runtime, String& string);
/// Never zero. A long string is charged for each time, which also pays for comparing it with a key.
inline uint32_t hashOf(Runtime& runtime, String& string) {
  return string.hash != 0 ? string.hash : computeHash(runtime, string);
}

}  // namespace cvm
