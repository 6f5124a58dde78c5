// How an exact result becomes a value of some number type: by fitting, wrapping, clamping or aborting.
#pragma once

#include "runtime/number/integer.h"
#include "runtime/number/limbs.h"

namespace cvm::limbs {

/// The bound of `kind` that lies on `side`; the kind has one.
View boundOf(Fixed& out, TypeKind kind, Fit side);

inline Fit fitOf(TypeKind kind, View value) {
  const NumberTraits traits = traitsOf(kind);
  if (value.negative && !traits.isSigned) return Fit::Below;
  if (traits.bits == 0 || value.bitLength() + (traits.isSigned ? 1 : 0) <= traits.bits) return Fit::Within;
  if (!value.negative) return Fit::Above;
  Fixed minimum;
  return compareMagnitudes(value, boundOf(minimum, kind, Fit::Below)) == 0 ? Fit::Within : Fit::Below;
}

/// As `BigInt::size`.
inline int32_t signedSize(View value) {
  return static_cast<int32_t>(value.negative ? 0 - value.size : value.size);
}

inline Word toInteger(Runtime& runtime, View value) {
  if (isSmallInteger(value)) return lowWord(value) << 1;
  BigInt* number = runtime.heap.makeBigInt(value.size);
  std::copy_n(value.data, value.size, number->limbs());
  number->size = signedSize(value);
  return toWord(number);
}

/// A value within the range of `kind`, in its form.
inline Word toNumber(Runtime& runtime, TypeKind kind, View value) {
  return isRawNumber(kind) ? lowWord(value) : toInteger(runtime, value);
}

/// The low bits of any value, in the form of a fixed-width `kind`.
Word wrapToNumber(Runtime& runtime, TypeKind kind, View value);

/// Aborts with `overflow` or `underflow`, as `side` says.
[[noreturn, gnu::cold]] void raiseOutOfRange(TypeKind kind, Fit side);

Word settleOutOfRange(Runtime& runtime, TypeKind kind, View value, Fit side, bool saturates);

/// Any value in the form of `kind`. One that is out of range is clamped if `saturates`, wraps if the kind
/// does, and otherwise aborts.
inline Word settle(Runtime& runtime, TypeKind kind, View value, bool saturates = false) {
  const Fit side = fitOf(kind, value);
  if (side != Fit::Within) return settleOutOfRange(runtime, kind, value, side, saturates);
  return toNumber(runtime, kind, value);
}

}  // namespace cvm::limbs
