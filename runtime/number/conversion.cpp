// Conversions between number types, with Flow's choices of rounding and of abort.
#include "runtime/number/arithmetic.h"
#include "runtime/number/range.h"
#include "runtime/number/scale.h"

namespace cvm {
namespace {

using limbs::Fixed;
using limbs::Limb;
using limbs::View;

Word addPlaces(Runtime& runtime, View value, TypeKind from, TypeKind to) {
  // On Flow, an integer beyond 64 bits overflows `Fix64` whatever its sign.
  if (to == TypeKind::Fix64 && limbs::fitOf(TypeKind::Int64, value) != Fit::Within) {
    limbs::raiseOutOfRange(to, Fit::Above);
  }
  if (value.size > limbs::kShort) limbs::raiseOutOfRange(to, value.negative ? Fit::Below : Fit::Above);
  Fixed out;
  return limbs::settle(runtime, to, limbs::scaleUp(out, value, scaleOf(to) - scaleOf(from)));
}

/// 64-bit fixed point rounds toward zero, and 128-bit fixed point rounds down.
Word dropPlaces(Runtime& runtime, View value, TypeKind from, TypeKind to) {
  if (value.size > limbs::kShort) limbs::raiseOutOfRange(from, Fit::Above);
  Fixed out;
  bool isExact = false;
  View result = limbs::scaleDown(out, value, scaleOf(from) - scaleOf(to), isExact);
  if (isExact || isRawNumber(from)) return limbs::settle(runtime, to, result);

  const Limb one = 1;
  if (value.negative) result = limbs::add(out.data(), result, {&one, 1, true});
  const Word number = limbs::settle(runtime, to, result);
  // A fixed-point target must hold the number as it was before rounding.
  if (scaleOf(to) != 0 && number == rawMaximum(to)) limbs::raiseOutOfRange(to, Fit::Above);
  return number;
}

}  // namespace

Word convertNumber(Runtime& runtime, Word number, TypeKind from, TypeKind to) {
  Limb limb = 0;
  const View value = limbs::ofNumber(&limb, from, number);
  if (scaleOf(from) < scaleOf(to)) return addPlaces(runtime, value, from, to);
  if (scaleOf(from) > scaleOf(to)) return dropPlaces(runtime, value, from, to);
  const bool isSameWord = !isRawNumber(from) && !isRawNumber(to) && limbs::fitOf(to, value) == Fit::Within;
  return isSameWord ? number : limbs::settle(runtime, to, value);
}

}  // namespace cvm
