// Strings and Characters on the heap. Both hold NFC-normalised UTF-8, so equal texts have equal bytes, and
// the order of the bytes is the order of the code points.
#pragma once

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
