// Arithmetic on integers of any size, held as a sign and limbs, with GMP's low-level functions.
//
// Each function writes to `out`, which has the room that it asks for, and returns a view of it.
#pragma once

#include <algorithm>
#include <array>
#include <memory>

#include "runtime/number/traits.h"
#include "runtime/object.h"

namespace cvm::limbs {

using Limb = uint64_t;

constexpr unsigned kLimbBits = 64;
/// The limbs of the widest fixed-width type.
constexpr size_t kWidest = 4;

/// Least significant limb first. The top limb is not zero, so zero has no limbs; nor is it negative.
struct View {
  const Limb* data = nullptr;
  uint32_t size = 0;
  bool negative = false;

  Limb at(size_t index) const { return index < size ? data[index] : 0; }
  View withSign(bool isNegative) const { return {data, size, isNegative && size != 0}; }
  View negated() const { return withSign(!negative); }
  uint64_t bitLength() const {
    return size == 0 ? 0
                     : uint64_t{size} * kLimbBits - static_cast<unsigned>(__builtin_clzll(data[size - 1]));
  }
};

/// Room for any intermediate result of a fixed-width operation.
using Fixed = std::array<Limb, 2 * kWidest + 2>;

/// Room for any number of limbs, on the stack if they are few.
class Buffer {
 public:
  /// What the buffer held before is lost.
  Limb* reserve(size_t size) {
    if (size <= inline_.size()) return inline_.data();
    spilled_.reset(new Limb[size]);
    return spilled_.get();
  }

 private:
  std::array<Limb, 64> inline_;
  std::unique_ptr<Limb[]> spilled_;  // NOLINT(modernize-avoid-c-arrays)
};

inline View trimmed(const Limb* data, size_t size, bool negative) {
  while (size != 0 && data[size - 1] == 0) --size;
  return {data, static_cast<uint32_t>(size), negative && size != 0};
}

/// A view of one word; `out` has one limb.
inline View ofWord(Limb* out, Word word, bool isSigned) {
  const bool negative = isSigned && static_cast<int64_t>(word) < 0;
  *out = negative ? 0 - word : word;
  return {out, word != 0 ? 1U : 0U, negative};
}

/// A view of a tagged integer; `out` has one limb.
inline View ofInteger(Limb* out, Word integer) {
  if (isSmall(integer)) return ofWord(out, static_cast<Word>(smallValue(integer)), true);
  const BigInt& number = *toObject<BigInt>(integer);
  return {number.limbs(), static_cast<uint32_t>(number.size < 0 ? -number.size : number.size),
          number.size < 0};
}

/// A view of a number in the form of `kind`; `out` has one limb.
inline View ofNumber(Limb* out, TypeKind kind, Word number) {
  return isRawNumber(kind) ? ofWord(out, number, isSignedNumber(kind)) : ofInteger(out, number);
}

/// The low 64 bits in two's complement.
inline Word lowWord(View value) { return value.negative ? 0 - value.data[0] : value.at(0); }

inline bool isSmallInteger(View value) {
  return value.size <= 1 && value.at(0) <= static_cast<Limb>(kSmallMax) + (value.negative ? 1 : 0);
}

inline int compareMagnitudes(View left, View right) {
  if (left.size != right.size) return left.size < right.size ? -1 : 1;
  for (size_t i = left.size; i-- != 0;) {
    if (left.data[i] != right.data[i]) return left.data[i] < right.data[i] ? -1 : 1;
  }
  return 0;
}

/// `&`, `|` or `^`.
template <class Bits>
constexpr Bits combine(Arithmetic operation, Bits left, Bits right) {
  if (operation == Arithmetic::BitAnd) return left & right;
  return operation == Arithmetic::BitOr ? left | right : left ^ right;
}

/// `out` has a limb more than the longer operand, and may be the limbs of either.
View add(Limb* out, View left, View right);
/// `out` has the limbs of both operands together. It may be the limbs of one if the other has only one limb.
View multiply(Limb* out, View left, View right);
/// Toward zero. `out` has the limbs of `dividend`, and may be them if the divisor has one. It is not zero.
View divide(Limb* out, View dividend, View divisor);
/// With the sign of the dividend. `out` has the limbs of `divisor`.
View remainder(Limb* out, View dividend, View divisor);

/// `&`, `|` or `^` in two's complement. `out` has a limb more than the longer operand.
View combineBits(Limb* out, Arithmetic operation, View left, View right);
/// `out` has `amount / kLimbBits + 1` limbs more than `value`.
View shiftLeft(Limb* out, View value, uint64_t amount);
/// Toward negative infinity. `out` has a limb more than `value`, and may be its limbs.
View shiftRight(Limb* out, View value, uint64_t amount);

/// The low `bits` of `value` in two's complement, read as signed or not. `out` has a limb for each 64 bits
/// begun, and may be the limbs of `value`.
View wrap(Limb* out, View value, uint64_t bits, bool isSigned);

/// The number whose little-endian bytes these are.
View ofBytes(Buffer& buffer, bool negative, std::string_view bytes);
/// The little-endian bytes of the magnitude, with no zero at the end.
std::string toBytes(View value);

}  // namespace cvm::limbs
