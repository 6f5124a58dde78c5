// Where the graphemes of a String begin. A string that is not simple gets an index of its boundaries when
// one is first asked for, and keeps the part that stays true when it is appended to.
#pragma once

#include "runtime/text/string.h"

namespace cvm {

/// The offset of every grapheme, and then the size of the string, which is not simple.
std::span<const uint32_t> boundariesOf(Runtime& runtime, String& string);

/// The offset of the grapheme at `index`, which is at most the length.
inline size_t offsetOf(Runtime& runtime, String& string, size_t index) {
  return isSimple(string) ? index : boundariesOf(runtime, string)[index];
}

/// The index of the first grapheme that starts at or after `offset`, which is at most the size.
size_t indexAt(Runtime& runtime, String& string, size_t offset);

/// Notes that the bytes from `offset` on have changed.
void forgetBoundaries(String& string, size_t offset);

/// The offset of the first occurrence of `needle` at or after the offset `from` that consists of whole
/// graphemes, or `npos`. The needle is not empty.
size_t findText(Runtime& runtime, String& string, std::string_view needle, size_t from = 0);

}  // namespace cvm
