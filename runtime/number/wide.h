// Integers of up to 256 bits and a sign, held in registers.
//
// All fixed-point arithmetic is exact in these, and so is nearly all that programs do with 128- and 256-bit
// integers or with an `Int` a little beyond the small range. A function that returns false leaves the work
// to limbs.h.
#pragma once

#include "runtime/number/range.h"
#include "runtime/number/raw_arithmetic.h"

namespace cvm::wide {

using limbs::kLimbBits;
using limbs::Limb;

/// Zero may have either sign.
struct Wide {
  UInt128 low = 0;
  UInt128 high = 0;
  bool negative = false;
};

constexpr Limb lower(UInt128 pair) { return static_cast<Limb>(pair); }
constexpr Limb upper(UInt128 pair) { return static_cast<Limb>(pair >> kLimbBits); }
constexpr UInt128 join(Limb high, Limb low) { return UInt128{high} << kLimbBits | low; }

/// Reads a number in the form of `kind`.
[[gnu::always_inline]] inline bool tryLoad(TypeKind kind, Word number, Wide& out) {
  if (isRawNumber(kind) || isSmall(number)) {
    const Word bits = isRawNumber(kind) ? number : static_cast<Word>(smallValue(number));
    const bool negative = static_cast<int64_t>(bits) < 0 && (!isRawNumber(kind) || isSignedNumber(kind));
    out = {negative ? 0 - bits : bits, 0, negative};
    return true;
  }
  const BigInt& big = *toObject<BigInt>(number);
  const Limb* data = big.limbs();
  const int32_t size = big.size < 0 ? -big.size : big.size;
  out = {join(size > 1 ? data[1] : 0, data[0]), 0, big.size < 0};
  if (size > 2) out.high = join(size > 3 ? data[3] : 0, data[2]);
  return size <= 4;
}

/// True only of values in the range of `kind`, and of all of those but the lowest and a negative zero.
[[gnu::always_inline]] inline bool surelyFits(TypeKind kind, const Wide& value) {
  const NumberTraits traits = traitsOf(kind);
  if (value.negative && !traits.isSigned) return false;
  if (traits.bits == 0) return true;
  if (traits.bits == 256) return !traits.isSigned || value.high >> 127 == 0;
  if (value.high != 0) return false;
  if (traits.bits == 128) return !traits.isSigned || value.low >> 127 == 0;
  return value.low <= rawMaximum(kind);
}

/// `limbs::settle`, for a value that may not fit. It is out of line so that `settle` keeps to registers.
Word settleSlowly(Runtime& runtime, TypeKind kind, Wide value, bool saturates);

/// As `limbs::settle`.
[[gnu::always_inline]] inline Word settle(Runtime& runtime, TypeKind kind, const Wide& value,
                                          bool saturates = false) {
  if (!surelyFits(kind, value)) [[unlikely]] {
    return settleSlowly(runtime, kind, {value.low, value.high, value.negative}, saturates);
  }
  const Word bits = value.negative ? 0 - lower(value.low) : lower(value.low);
  if (isRawNumber(kind)) return bits;
  if (value.high == 0 && value.low <= static_cast<Limb>(kSmallMax) + (value.negative ? 1 : 0))
    return bits << 1;

  BigInt* number = runtime.heap.makeBigInt(value.high == 0 ? 2 : 4);
  Limb* out = number->limbs();
  out[0] = lower(value.low);
  out[1] = upper(value.low);
  int32_t size = upper(value.low) == 0 ? 1 : 2;
  if (value.high != 0) {
    out[2] = lower(value.high);
    out[3] = upper(value.high);
    size = upper(value.high) == 0 ? 3 : 4;
  }
  number->size = value.negative ? -size : size;
  return toWord(number);
}

[[gnu::always_inline]] inline bool tryAdd(const Wide& left, const Wide& right, Wide& out) {
  out.negative = left.negative;
  if (left.negative == right.negative) {
    const bool carry = __builtin_add_overflow(left.low, right.low, &out.low);
    return !__builtin_add_overflow(left.high, right.high, &out.high) && !(carry && ++out.high == 0);
  }
  const bool borrow = __builtin_sub_overflow(left.low, right.low, &out.low);
  out.high = left.high - right.high - (borrow ? 1 : 0);
  const bool isRightLarger = left.high == right.high ? borrow : left.high < right.high;
  if (isRightLarger) out = {0 - out.low, ~out.high + (out.low == 0 ? 1 : 0), right.negative};
  return true;
}

[[gnu::always_inline]] inline Wide multiply(UInt128 left, UInt128 right, bool negative) {
  const UInt128 low = UInt128{lower(left)} * lower(right);
  const UInt128 first = UInt128{upper(left)} * lower(right) + upper(low);
  const UInt128 second = UInt128{lower(left)} * upper(right) + lower(first);
  const UInt128 high = UInt128{upper(left)} * upper(right) + upper(first) + upper(second);
  return {join(lower(second), lower(low)), high, negative};
}

[[gnu::always_inline]] inline bool tryMultiply(const Wide& left, const Wide& right, Wide& out) {
  out = multiply(left.low, right.low, left.negative != right.negative);
  if ((left.high | right.high) == 0) return true;
  if (left.high != 0 && right.high != 0) return false;
  const Wide cross = multiply(left.high | right.high, left.high != 0 ? right.low : left.low, false);
  return cross.high == 0 && !__builtin_add_overflow(out.high, cross.low, &out.high);
}

/// One step of long division: brings `next` down beside `rest`, which is less than the divisor.
[[gnu::always_inline]] inline Limb divideStep(Limb& rest, Limb next, Limb divisor) {
  const Limb digit = rest == 0 && next < divisor ? 0 : raw::divideNarrowing(join(rest, next), divisor);
  rest = next - digit * divisor;
  return digit;
}

/// The same for a divisor of two limbs whose top bit is set, for which the first guess is at most two too
/// high.
[[gnu::always_inline]] inline Limb divideStep(UInt128& rest, Limb next, UInt128 divisor) {
  if (rest < upper(divisor)) {
    rest = join(lower(rest), next);
    return 0;
  }
  Limb digit = upper(rest) < upper(divisor) ? raw::divideNarrowing(rest, upper(divisor)) : ~Limb{0};
  UInt128 partial = rest - UInt128{digit} * upper(divisor);
  UInt128 owed = UInt128{digit} * lower(divisor);
  while (upper(partial) == 0 && owed > join(lower(partial), next)) {
    --digit;
    partial += upper(divisor);
    owed -= lower(divisor);
  }
  rest = join(lower(partial), next) - owed;
  return digit;
}

/// Two steps.
template <class Digits>
[[gnu::always_inline]] inline UInt128 dividePair(Digits& rest, UInt128 next, Digits divisor) {
  const Limb first = divideStep(rest, upper(next), divisor);
  return join(first, divideStep(rest, lower(next), divisor));
}

/// Toward zero, by a magnitude that is not zero. The quotient has the sign of the dividend.
[[gnu::always_inline]] inline Wide divide(const Wide& dividend, UInt128 divisor, UInt128& remainder) {
  Wide quotient{0, 0, dividend.negative};
  if (upper(divisor) == 0) {
    Limb rest = 0;
    if (dividend.high != 0) quotient.high = dividePair(rest, dividend.high, lower(divisor));
    quotient.low = dividePair(rest, dividend.low, lower(divisor));
    remainder = rest;
    return quotient;
  }
  const auto shift = static_cast<unsigned>(__builtin_clzll(upper(divisor))) % kLimbBits;
  const auto shifted = [shift](Limb high, Limb low) { return upper(join(high, low) << shift); };
  UInt128 rest = UInt128{upper(dividend.high)} << shift | shifted(0, lower(dividend.high));
  quotient.high = divideStep(rest, shifted(lower(dividend.high), upper(dividend.low)), divisor << shift);
  quotient.low = dividePair(rest, dividend.low << shift, divisor << shift);
  remainder = rest >> shift;
  return quotient;
}

/// Ten to the power of 8, 16 or 24.
constexpr UInt128 powerOfTen(unsigned places) {
  constexpr Limb kSixteenPlaces = kFix64One * kFix64One;
  return places == 8 ? kFix64One : places == 16 ? kSixteenPlaces : UInt128{kSixteenPlaces} * kFix64One;
}

/// Divides by ten to the power of `places`, toward zero.
[[gnu::always_inline]] inline Wide scaleDown(const Wide& value, unsigned places, bool& isExact) {
  // A power of ten is a shift and a power of five, and the power of five always fits one limb.
  const Wide shifted{value.low >> places | value.high << (128 - places), value.high >> places,
                     value.negative};
  UInt128 rest = 0;
  const Wide quotient = divide(shifted, lower(powerOfTen(places) >> places), rest);
  isExact = rest == 0 && lower(value.low) << (kLimbBits - places) == 0;
  return quotient;
}

}  // namespace cvm::wide
