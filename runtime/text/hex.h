// Hexadecimal digits.
#pragma once

#include <cstdint>
#include <string>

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

/// In lower case, with zeros in front if it has fewer than `leastDigits`.
inline std::string hexText(uint64_t value, size_t leastDigits = 1) {
  std::string digits;
  for (; value != 0 || digits.size() < leastDigits; value /= 16)
    digits.insert(digits.begin(), hexDigit(value % 16));
  return digits;
}

}  // namespace cvm
