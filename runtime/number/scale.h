// Moving the decimal point of a fixed-width number, by 8, 16 or 24 places.
#pragma once

#include "runtime/number/limbs.h"

namespace cvm::limbs {

constexpr unsigned kScaleStep = 8;

/// `value` times ten to the power of `places`. It has at most `kShort` limbs.
inline View scaleUp(Fixed& out, View value, unsigned places) {
  static constexpr std::array<std::array<Limb, 2>, 3> kPowers = {
      {{kFix64One, 0}, {kFix64One * kFix64One, 0}, {0x1BCE'CCED'A100'0000, 0xD3C2}}};
  static_assert((UInt128{kPowers[2][1]} << kLimbBits | kPowers[2][0]) == UInt128{kPowers[1][0]} * kFix64One);
  const auto& power = kPowers[places / kScaleStep - 1];
  return multiply(out.data(), value, {power.data(), power[1] == 0 ? 1U : 2U});
}

/// `value` divided by ten to the power of `places`, toward zero. `out` may hold the limbs of `value`.
inline View scaleDown(Fixed& out, View value, unsigned places, bool& isExact) {
  // A power of ten is a shift and a power of five, and the power of five always fits one limb.
  constexpr Limb kFifth = kFix64One >> kScaleStep;
  static constexpr std::array<Limb, 3> kPowers = {kFifth, kFifth * kFifth, kFifth * kFifth * kFifth};
  const Limb shiftedOut = value.at(0) << (kLimbBits - places);
  for (size_t i = 0; i < value.size; ++i) {
    out[i] = value.data[i] >> places | value.at(i + 1) << (kLimbBits - places);
  }
  Limb rest = 0;
  const View shifted = trimmed(out.data(), value.size, value.negative);
  const View quotient = divideByLimb(out.data(), shifted, kPowers[places / kScaleStep - 1], rest);
  isExact = (shiftedOut | rest) == 0;
  return quotient;
}

}  // namespace cvm::limbs
