// Tagged integers: making them, reading them, and moving between them and the form of any number type.
// A new BigInt has no count; see `Heap::makeBigInt`.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "runtime/number/traits.h"
#include "runtime/runtime.h"

namespace cvm {

/// The integer with this sign and magnitude, whose limbs are least significant first and may end in zeros.
Word makeInteger(Runtime& runtime, bool negative, std::span<const uint64_t> magnitude);

inline Word integerFromUint64(Runtime& runtime, uint64_t value) {
  return value <= kSmallMax ? value << 1 : makeInteger(runtime, false, {&value, 1});
}

inline Word integerFromInt64(Runtime& runtime, int64_t value) {
  if (fitsSmall(value)) return makeSmall(value);
  const uint64_t magnitude = value < 0 ? 0 - static_cast<uint64_t>(value) : static_cast<uint64_t>(value);
  return makeInteger(runtime, value < 0, {&magnitude, 1});
}

inline bool isNegativeInteger(Word integer) {
  return isSmall(integer) ? static_cast<int64_t>(integer) < 0 : toObject<BigInt>(integer)->size < 0;
}

/// Nothing if the integer is out of range.
std::optional<int64_t> integerToInt64(Word integer);
std::optional<uint64_t> integerToUint64(Word integer);

/// Negative, zero or positive.
int compareIntegers(Word left, Word right);

/// The magnitude is little-endian, as in a bytecode constant. `magnitudeOf` leaves no zero at the end.
Word integerFromMagnitude(Runtime& runtime, bool negative, std::string_view magnitude);
std::string magnitudeOf(Word integer);

enum class Fit : int8_t { Below = -1, Within = 0, Above = 1 };

/// Where an integer lies in relation to the range of `kind`; for fixed point, of its scaled integers.
Fit fitOf(TypeKind kind, Word integer);
/// The same for a sign and a little-endian magnitude.
Fit fitOf(TypeKind kind, bool negative, std::string_view magnitude);

/// A number in the form of `kind`, as a tagged integer; a fixed-point number gives its scaled integer.
inline Word toInteger(Runtime& runtime, TypeKind kind, Word number) {
  if (!isRawNumber(kind)) return number;
  return isSignedNumber(kind) ? integerFromInt64(runtime, static_cast<int64_t>(number))
                              : integerFromUint64(runtime, number);
}

/// The inverse of `toInteger`, for an integer within the range of `kind`.
Word fromInteger(TypeKind kind, Word integer);

}  // namespace cvm
