// The value of a number literal, worked out without a runtime, for the checker and the code generator.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "runtime/number/traits.h"

namespace cvm {

/// Well-formed digits, which may be separated by underscores.
struct NumberLiteral {
  bool negative = false;
  unsigned radix = 10;  // 2, 8, 10 or 16.
  std::string_view digits;
  std::string_view fraction;  // The digits after the point.
};

/// A number as a bytecode constant holds it.
struct EncodedNumber {
  uint64_t bits = 0;  // A raw number's word; for a tagged number, 1 if it is negative.
  std::string bytes;  // A tagged number's magnitude, little-endian with no zero at the end.
};

/// The literal as a value of `kind`, a concrete number type or `Address`. Nothing if it is out of range or
/// has more decimal places than the type.
std::optional<EncodedNumber> encodeLiteral(TypeKind kind, const NumberLiteral& literal);

/// `T.min` and `T.max` as text for a message, for a kind that has them.
std::string minimumText(TypeKind kind);
std::string maximumText(TypeKind kind);

}  // namespace cvm
