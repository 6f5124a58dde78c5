// Limbs from and to digits, for literals, `fromString` and `toString`.
#pragma once

#include <optional>

#include "runtime/number/limbs.h"
#include "runtime/number/literal.h"

namespace cvm::limbs {

/// The value of `literal` in `kind`, a concrete number type; nothing if it is out of range or too precise.
/// Its digits are well-formed, and only fixed point has a fraction.
std::optional<View> parse(Buffer& buffer, TypeKind kind, const NumberLiteral& literal);

/// At least as many bytes as `writeDecimal` uses for a number of `size` limbs.
constexpr size_t decimalCapacity(size_t size) { return 20 * size + 32; }

/// Writes `value`, with its last `scale` digits after a point, and returns the end.
char* writeDecimal(char* out, View value, unsigned scale);

}  // namespace cvm::limbs
