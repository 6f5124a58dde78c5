// UTF-8, normalisation and graphemes, on plain text. Text is well-formed unless a function says otherwise.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace cvm {

/// These two take any bytes.
bool isAscii(std::string_view bytes);
bool isValidUtf8(std::string_view bytes);

/// Whether each byte is a grapheme: the text is ASCII and has no carriage return.
bool isPlainText(std::string_view text);

/// Normalisation form C.
std::string normalize(std::string_view text);
bool isNormalized(std::string_view text);

/// The end of the grapheme that starts at `offset`, which is less than the size of the text.
size_t nextGrapheme(std::string_view text, size_t offset);
size_t countGraphemes(std::string_view text);

}  // namespace cvm
