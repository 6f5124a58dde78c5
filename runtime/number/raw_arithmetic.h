// The common cases of arithmetic on raw numbers, for the interpreter's handlers to inline.
//
// Nothing here calls a function or aborts. Whatever is left over, an error or a rare case, is for
// `calculate`. Every raw word is extended to 64 bits according to the sign of its type.
#pragma once

#include <type_traits>

#include "runtime/number/traits.h"

namespace cvm {
namespace raw {

template <unsigned Bits>
using Unsigned = std::conditional_t<
    Bits == 8, uint8_t,
    std::conditional_t<Bits == 16, uint16_t, std::conditional_t<Bits == 32, uint32_t, uint64_t>>>;

/// The C++ type with the range of `Kind`.
template <TypeKind Kind>
using Native = std::conditional_t<isSignedNumber(Kind), std::make_signed_t<Unsigned<bitsOf(Kind)>>,
                                  Unsigned<bitsOf(Kind)>>;

/// The 64-bit type with the sign of `Kind`.
template <TypeKind Kind>
using Extended = std::conditional_t<isSignedNumber(Kind), int64_t, uint64_t>;

/// The word of `Kind` that has the low bits of `bits`.
template <TypeKind Kind>
constexpr Word wrap(Word bits) {
  return static_cast<Word>(static_cast<Extended<Kind>>(static_cast<Native<Kind>>(bits)));
}

template <TypeKind Kind>
constexpr bool isNegative(Word word) {
  return isSignedNumber(Kind) && static_cast<int64_t>(word) < 0;
}

template <TypeKind Kind>
constexpr uint64_t magnitude(Word word) {
  return isNegative<Kind>(word) ? 0 - word : word;
}

/// Divides a number whose high half is less than `divisor`, so that the quotient has 64 bits.
[[gnu::always_inline]] inline uint64_t divideNarrowing(UInt128 dividend, uint64_t divisor) {
#if defined(__x86_64__)
  // Compilers call a library routine here, as they cannot know that the instruction will not trap.
  auto low = static_cast<uint64_t>(dividend);
  auto high = static_cast<uint64_t>(dividend >> 64);
  __asm__ volatile("divq %2" : "+a"(low), "+d"(high) : "r"(divisor) : "cc");
  return low;
#else
  return static_cast<uint64_t>(dividend / divisor);
#endif
}

/// `left * right / divisor`, toward zero, with no loss in between.
template <TypeKind Kind>
[[gnu::always_inline]] inline bool tryMultiplyDivide(Word left, Word right, Word divisor, Word& result) {
  const UInt128 product = UInt128{magnitude<Kind>(left)} * magnitude<Kind>(right);
  const uint64_t by = magnitude<Kind>(divisor);
  const auto high = static_cast<uint64_t>(product >> 64);
  if (high >= by) return false;  // Also when the divisor is zero.
  const uint64_t quotient = high == 0 ? static_cast<uint64_t>(product) / by : divideNarrowing(product, by);
  result = isNegative<Kind>(left ^ right ^ divisor) ? 0 - quotient : quotient;
  return !isNegative<Kind>(quotient);
}

/// Addition, subtraction and integer multiplication. The result is the wrapped one even when they overflow.
template <TypeKind Kind, Arithmetic Operation>
[[gnu::always_inline]] inline bool overflows(Word left, Word right, Word& result) {
  const auto a = static_cast<Native<Kind>>(left);
  const auto b = static_cast<Native<Kind>>(right);
  Native<Kind> narrow = 0;
  bool overflowed = false;
  if constexpr (Operation == Arithmetic::Add) overflowed = __builtin_add_overflow(a, b, &narrow);
  if constexpr (Operation == Arithmetic::Subtract) overflowed = __builtin_sub_overflow(a, b, &narrow);
  if constexpr (Operation == Arithmetic::Multiply) overflowed = __builtin_mul_overflow(a, b, &narrow);
  result = static_cast<Word>(static_cast<Extended<Kind>>(narrow));
  return overflowed;
}

/// The bound that an operation has crossed, given that it overflowed.
template <TypeKind Kind, Arithmetic Operation>
constexpr Word crossedBound(Word left, Word right) {
  if (!isSignedNumber(Kind)) return Operation == Arithmetic::Subtract ? 0 : rawMaximum(Kind);
  const bool isBelow = isNegative<Kind>(Operation == Arithmetic::Multiply ? left ^ right : left);
  return isBelow ? rawMinimum(Kind) : rawMaximum(Kind);
}

template <TypeKind Kind, Arithmetic Operation>
[[gnu::always_inline]] inline bool tryDivide(Word left, Word right, Word& result) {
  // One comparison leaves both zero and -1, the only divisor that can overflow, to the general path.
  if (isSignedNumber(Kind) ? right + 1 <= 1 : right == 0) return false;
  using Narrow = std::conditional_t<isSignedNumber(Kind), int32_t, uint32_t>;
  using Operand = std::conditional_t<bitsOf(Kind) <= 32, Narrow, Extended<Kind>>;
  const auto a = static_cast<Operand>(left);
  const auto b = static_cast<Operand>(right);
  result = static_cast<Word>(static_cast<Extended<Kind>>(Operation == Arithmetic::Divide ? a / b : a % b));
  return true;
}

template <TypeKind Kind, Arithmetic Operation>
[[gnu::always_inline]] inline bool tryBitwise(Word left, Word right, Word& result) {
  if constexpr (Operation == Arithmetic::BitAnd) {
    result = left & right;
  } else if constexpr (Operation == Arithmetic::BitOr) {
    result = left | right;
  } else if constexpr (Operation == Arithmetic::BitXor) {
    result = left ^ right;
  } else {
    if (right >= 64) return false;  // Also when the amount is negative.
    result = Operation == Arithmetic::ShiftLeft
                 ? wrap<Kind>(left << right)
                 : static_cast<Word>(static_cast<Extended<Kind>>(left) >> right);
  }
  return true;
}

}  // namespace raw

/// Sets `result` and returns true, or returns false and leaves the operation to `calculate`. `result` may
/// then have been overwritten, so it should be a local variable rather than a register.
template <TypeKind Kind, Arithmetic Operation>
[[gnu::always_inline]] inline bool tryCalculate(Word left, Word right, Word& result) {
  static_assert(isRawNumber(Kind));
  constexpr Arithmetic kPlain = withoutSaturation(Operation);
  if constexpr (isBitwise(Operation)) {
    return raw::tryBitwise<Kind, Operation>(left, right, result);
  } else if constexpr (isFixedPointNumber(Kind) && kPlain == Arithmetic::Multiply) {
    return raw::tryMultiplyDivide<Kind>(left, right, kFix64One, result);
  } else if constexpr (isFixedPointNumber(Kind) && kPlain == Arithmetic::Divide) {
    return raw::tryMultiplyDivide<Kind>(left, kFix64One, right, result);
  } else if constexpr (isFixedPointNumber(Kind) && kPlain == Arithmetic::Remainder) {
    // It aborts if the quotient would, which takes a dividend some 2^36 times the divisor.
    return raw::magnitude<Kind>(left) >> 36 < raw::magnitude<Kind>(right) &&
           raw::tryDivide<Kind, kPlain>(left, right, result);
  } else if constexpr (kPlain == Arithmetic::Divide || kPlain == Arithmetic::Remainder) {
    return raw::tryDivide<Kind, kPlain>(left, right, result);
  } else {
    const bool overflowed = raw::overflows<Kind, kPlain>(left, right, result);
    if (isSaturating(Operation) && overflowed) result = raw::crossedBound<Kind, kPlain>(left, right);
    return !overflowed || isSaturating(Operation) || isWordNumber(Kind);
  }
}

}  // namespace cvm
