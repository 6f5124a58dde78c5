// Conversions between number types, with Flow's choices of rounding and of abort.
#include "runtime/number/arithmetic.h"
#include "runtime/number/wide.h"

namespace cvm {
namespace {

using wide::Wide;

/// `isLoaded` is false for a number beyond 256 bits, of which `value` has only the sign.
Word addPlaces(Runtime& runtime, const Wide& value, bool isLoaded, unsigned places, TypeKind to) {
  if (!isLoaded || value.high != 0 || value.low > UInt128{1} << 63) [[unlikely]] {
    // On Flow, an integer beyond 64 bits overflows `Fix64` whatever its sign.
    if (to == TypeKind::Fix64) limbs::raiseOutOfRange(to, Fit::Above);
    if (!isLoaded || value.high != 0) limbs::raiseOutOfRange(to, value.negative ? Fit::Below : Fit::Above);
  }
  return wide::settle(runtime, to, wide::multiply(value.low, wide::powerOfTen(places), value.negative));
}

/// 64-bit fixed point rounds toward zero, and 128-bit fixed point rounds down.
Word dropPlaces(Runtime& runtime, const Wide& value, TypeKind from, TypeKind to) {
  bool isExact = false;
  Wide result = wide::scaleDown(value, scaleOf(from) - scaleOf(to), isExact);
  if (!isExact && !isRawNumber(from)) {
    if (value.negative) ++result.low;
    // A fixed-point target must hold the number as it was before rounding.
    const bool isJustAbove = scaleOf(to) != 0 && !value.negative && result.low == rawMaximum(to);
    if (isJustAbove) limbs::raiseOutOfRange(to, Fit::Above);
  }
  return wide::settle(runtime, to, result);
}

[[gnu::noinline]] Word rescale(Runtime& runtime, Word number, TypeKind from, TypeKind to) {
  Wide value;
  const bool isLoaded = wide::tryLoad(from, number, value);
  if (scaleOf(from) > scaleOf(to)) return dropPlaces(runtime, value, from, to);
  return addPlaces(runtime, value, isLoaded, scaleOf(to) - scaleOf(from), to);
}

[[gnu::noinline]] Word refit(Runtime& runtime, Word number, TypeKind from, TypeKind to) {
  limbs::Limb limb = 0;
  const limbs::View value = limbs::ofNumber(&limb, from, number);
  const bool isSameWord = !isRawNumber(from) && !isRawNumber(to) && limbs::fitOf(to, value) == Fit::Within;
  return isSameWord ? number : limbs::settle(runtime, to, value);
}

}  // namespace

Word convertNumber(Runtime& runtime, Word number, TypeKind from, TypeKind to) {
  if (scaleOf(from) != scaleOf(to)) return rescale(runtime, number, from, to);
  const Word bits = isRawNumber(from) ? number : static_cast<Word>(smallValue(number));
  const bool isSmallNatural = (isRawNumber(from) || isSmall(number)) && bits <= kSmallMax;
  if (isSmallNatural && !isRawNumber(to)) return bits << 1;
  if (isSmallNatural && bits <= rawMaximum(to)) return bits;
  return refit(runtime, number, from, to);
}

}  // namespace cvm
