// Each operation works out its exact result in limbs, which range.h then fits to the type. Fixed widths do
// that on the stack; `Int` and `UInt` pay for the work first, and then write into the result's own BigInt.
#include "runtime/number/arithmetic.h"

#include "runtime/abort.h"
#include "runtime/number/range.h"
#include "runtime/number/scale.h"

namespace cvm {
namespace {

using limbs::Fixed;
using limbs::Limb;
using limbs::View;

/// Multiplying and dividing cost a unit for this many products of two limbs.
constexpr uint64_t kProductsPerUnit = 8;
/// Beyond this many limbs in the shorter operand, GMP's time for each limb of the longer barely grows.
constexpr uint64_t kLongestQuadratic = 1024;
/// A bound on GMP's working memory, in multiples of the operands' size.
constexpr size_t kWorkspaceFactor = 8;

bool isDivision(Arithmetic operation) {
  return operation == Arithmetic::Divide || operation == Arithmetic::Remainder;
}

/// Aborts unless `right` suits `operation`, which does not saturate.
[[gnu::always_inline]] inline void checkRightOperand(Arithmetic operation, View right) {
  if (isDivision(operation) && right.size == 0) raise(AbortCode::DivisionByZero);
  if (operation < Arithmetic::ShiftLeft) return;
  if (right.negative) raise(AbortCode::NegativeShift);
  if (right.size > 1) raise(AbortCode::Overflow, "the shift amount does not fit 64 bits");
}

/// The limbs that `exactResult` needs.
[[gnu::always_inline]] inline size_t roomFor(Arithmetic operation, View left, View right) {
  switch (operation) {
    case Arithmetic::Multiply: return size_t{left.size} + right.size;
    case Arithmetic::Divide: return left.size;
    case Arithmetic::Remainder: return right.size;
    case Arithmetic::ShiftLeft: return left.size == 0 ? 0 : left.size + right.at(0) / limbs::kLimbBits + 1;
    default: return size_t{std::max(left.size, right.size)} + 1;
  }
}

/// An operation on integers that does not saturate.
[[gnu::always_inline]] inline View exactResult(Limb* out, Arithmetic operation, View left, View right) {
  switch (operation) {
    case Arithmetic::Add: return limbs::add(out, left, right);
    case Arithmetic::Subtract: return limbs::add(out, left, right.negated());
    case Arithmetic::Multiply: return limbs::multiply(out, left, right);
    case Arithmetic::Divide: return limbs::divide(out, left, right);
    case Arithmetic::Remainder: return limbs::remainder(out, left, right);
    case Arithmetic::ShiftLeft: return limbs::shiftLeft(out, left, right.at(0));
    case Arithmetic::ShiftRight: return limbs::shiftRight(out, left, right.at(0));
    default: return limbs::combineBits(out, operation, left, right);
  }
}

// Fixed widths.

View fixedPointQuotient(Fixed& out, TypeKind kind, View left, View right) {
  Fixed scaled;
  return limbs::divide(out.data(), limbs::scaleUp(scaled, left, scaleOf(kind)), right);
}

View exactFixedPointResult(Fixed& out, Arithmetic operation, TypeKind kind, View left, View right) {
  if (operation == Arithmetic::Divide) return fixedPointQuotient(out, kind, left, right);
  if (operation == Arithmetic::Multiply) {
    bool isExact = false;
    return limbs::scaleDown(out, limbs::multiply(out.data(), left, right), scaleOf(kind), isExact);
  }
  if (isRawNumber(kind)) {
    // On Flow, a 64-bit remainder aborts whenever the quotient would.
    const Fit side = limbs::fitOf(kind, fixedPointQuotient(out, kind, left, right));
    if (side != Fit::Within) limbs::raiseOutOfRange(kind, side);
  }
  return limbs::remainder(out.data(), left, right);
}

Word shiftLeftDroppingBits(Runtime& runtime, TypeKind kind, View value, uint64_t amount) {
  if (amount >= bitsOf(kind)) return 0;
  Fixed out;
  const View shifted = limbs::shiftLeft(out.data(), value, amount);
  if (isRawNumber(kind) || !isSignedNumber(kind)) return limbs::wrapToNumber(runtime, kind, shifted);
  // On Flow, `Int128` and `Int256` take their sign from the highest byte that is not zero: 1 << 7 is -128.
  const View bits = limbs::wrap(out.data(), shifted, bitsOf(kind), false);
  return limbs::toInteger(runtime, limbs::wrap(out.data(), bits, (bits.bitLength() + 7) / 8 * 8, true));
}

[[gnu::always_inline]] inline Word calculateFixedWidth(Runtime& runtime, Arithmetic operation, TypeKind kind,
                                                       View left, View right) {
  // Only a number that was never in range is longer, and it must not overrun the stack.
  if (std::max(left.size, right.size) > limbs::kShort) limbs::raiseOutOfRange(kind, Fit::Above);
  const Arithmetic plain = withoutSaturation(operation);
  if (plain == Arithmetic::ShiftLeft) return shiftLeftDroppingBits(runtime, kind, left, right.at(0));
  Fixed out;
  const bool isScaled = scaleOf(kind) != 0 && (plain == Arithmetic::Multiply || isDivision(plain));
  const View result = isScaled ? exactFixedPointResult(out, plain, kind, left, right)
                               : exactResult(out.data(), plain, left, right);
  return limbs::settle(runtime, kind, result, isSaturating(operation));
}

// Int and UInt.

[[gnu::always_inline]] inline void payFor(Runtime& runtime, Arithmetic operation, View left, View right,
                                          size_t room) {
  const uint64_t longest = std::max<uint64_t>(room, left.size);
  const uint64_t shorter = std::min(left.size, right.size);
  if (shorter <= 1 || !(operation == Arithmetic::Multiply || isDivision(operation))) {
    return runtime.meter.chargeBytes(longest * sizeof(Limb));
  }
  runtime.meter.charge(longest * std::min(shorter, kLongestQuadratic) / kProductsPerUnit);
  runtime.heap.require(longest * sizeof(Limb) * kWorkspaceFactor);
}

/// Whether the result may be written over the limbs of the left operand.
bool worksInPlace(Arithmetic operation, View right) {
  if (operation == Arithmetic::Multiply || operation == Arithmetic::Divide) return right.size == 1;
  return operation != Arithmetic::Remainder && operation != Arithmetic::ShiftLeft;
}

/// `spare` is the left operand if its memory may be reused, and otherwise null.
[[gnu::always_inline]] inline Word calculateUnbounded(Runtime& runtime, Arithmetic operation, TypeKind kind,
                                                      View left, View right, BigInt* spare) {
  const Arithmetic plain = withoutSaturation(operation);
  const size_t room = roomFor(plain, left, right);
  payFor(runtime, plain, left, right, room);

  // A short result may well be small, so it stays on the stack until that is known.
  std::array<Limb, 2> few;
  BigInt* number =
      spare != nullptr && room <= spare->capacity && worksInPlace(plain, right) ? spare : nullptr;
  if (number == nullptr && room > few.size()) number = runtime.heap.makeBigInt(room + (room & 1));
  const View result = exactResult(number != nullptr ? number->limbs() : few.data(), plain, left, right);

  if (result.negative && kind == TypeKind::UInt) {
    return limbs::settleOutOfRange(runtime, kind, result, Fit::Below, isSaturating(operation));
  }
  if (number == nullptr || limbs::isSmallInteger(result)) return limbs::toInteger(runtime, result);
  number->size = limbs::signedSize(result);
  return toWord(number);
}

[[gnu::always_inline]] inline Word calculateAny(Runtime& runtime, Arithmetic operation, TypeKind kind,
                                                Word left, Word right, BigInt* spare) {
  Limb leftLimb = 0;
  Limb rightLimb = 0;
  const View a = limbs::ofNumber(&leftLimb, kind, left);
  const View b = limbs::ofNumber(&rightLimb, kind, right);
  checkRightOperand(withoutSaturation(operation), b);
  if (bitsOf(kind) != 0) return calculateFixedWidth(runtime, operation, kind, a, b);
  return calculateUnbounded(runtime, operation, kind, a, b, spare);
}

}  // namespace

Word calculate(Runtime& runtime, Arithmetic operation, TypeKind kind, Word left, Word right) {
  return calculateAny(runtime, operation, kind, left, right, nullptr);
}

Word calculateInPlace(Runtime& runtime, Arithmetic operation, Word deadLeft, Word right) {
  BigInt* spare = isSmall(deadLeft) ? nullptr : toObject<BigInt>(deadLeft);
  return calculateAny(runtime, operation, TypeKind::Int, deadLeft, right, spare);
}

Word negate(Runtime& runtime, TypeKind kind, Word operand) {
  Limb limb = 0;
  const View result = limbs::ofNumber(&limb, kind, operand).negated();
  runtime.meter.chargeBytes(result.size * sizeof(Limb));
  // On Flow, this one type reports the side on which the operand lies.
  if (kind == TypeKind::Fix128 && limbs::fitOf(kind, result) == Fit::Above) {
    raise(AbortCode::Underflow, "`Fix128.min` cannot be negated");
  }
  return limbs::settle(runtime, kind, result);
}

int compareNumbers(TypeKind kind, Word left, Word right) {
  if (!isRawNumber(kind)) return compareIntegers(left, right);
  if (left == right) return 0;
  const bool isLess =
      isSignedNumber(kind) ? static_cast<int64_t>(left) < static_cast<int64_t>(right) : left < right;
  return isLess ? -1 : 1;
}

}  // namespace cvm
