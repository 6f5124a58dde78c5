// Hexadecimal digits.
#pragma once

#include <cstdint>

namespace cvm {

constexpr uint8_t kNotHex = 16;

/// The value of a digit in either case, or `kNotHex`.
constexpr uint8_t hexValue(char digit) {
  if (digit >= '0' && digit <= '9') return static_cast<uint8_t>(digit - '0');
  const int lower = digit | ('a' - 'A');
  return lower >= 'a' && lower <= 'f' ? static_cast<uint8_t>(lower - 'a' + 10) : kNotHex;
}

/// The lower-case digit for a value below 16.
constexpr char hexDigit(uint64_t value) { return "0123456789abcdef"[value]; }

}  // namespace cvm
