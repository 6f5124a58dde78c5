// UTF-8, normalisation and graphemes, on plain text. Text is well-formed unless a function says otherwise;
// should it not be, the answer means nothing but is still safe to use.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace cvm {

using CodePoint = int32_t;
constexpr CodePoint kMalformedCodePoint = -1;

/// Reads the code point at `offset` of any bytes and steps over it, or over one byte if it is malformed.
CodePoint readCodePoint(std::string_view bytes, size_t& offset);
void appendCodePoint(std::string& text, CodePoint point);

/// Whether a byte continues a code point rather than starts one.
constexpr bool isContinuationByte(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

/// `text`, or if it has more than `bytes`, as many whole code points as fit and then "...".
std::string abbreviate(std::string_view text, size_t bytes);

/// These two take any bytes.
bool isAscii(std::string_view bytes);
bool isValidUtf8(std::string_view bytes);

/// Whether each byte is a grapheme: the text is ASCII and has no carriage return.
bool isPlainText(std::string_view text);

/// Normalisation form C, in the stream-safe format that Flow uses: U+034F follows every thirtieth combining
/// mark of a longer run.
std::string normalize(std::string_view text);
bool isNormalized(std::string_view text);
/// A quick test that is true of most text in NFC, and of no other.
bool isSurelyNormalized(std::string_view text);

/// Normalisation works on segments, such as a letter and its marks, and never looks from one to the next.
/// These give the end of the part of `text` that would continue an earlier segment, and where its last
/// begins.
size_t continuationEnd(std::string_view text);
size_t lastSegmentStart(std::string_view text);

/// Maps each code point by itself. The result may need to be normalised.
std::string toLowerCase(std::string_view text);

/// The end of the grapheme that starts at `offset`, which is less than the size of the text.
size_t nextGrapheme(std::string_view text, size_t offset);
size_t countGraphemes(std::string_view text);

}  // namespace cvm
