// Each operation works out its exact result and then fits it to the type. It does so in registers where
// wide.h can, and otherwise with GMP: on the stack for a fixed width, and for `Int` and `UInt`, once the work
// is paid for, in the result's own BigInt.
#include "runtime/number/arithmetic.h"

#include "runtime/abort.h"
#include "runtime/number/wide.h"

namespace cvm {
namespace {

using limbs::Limb;
using limbs::View;
using wide::Wide;

/// Multiplying and dividing cost a unit for this many products of two limbs.
constexpr uint64_t kProductsPerUnit = 8;
/// Beyond this many limbs in the shorter operand, GMP's time for each limb of the longer barely grows.
constexpr uint64_t kLongestQuadratic = 1024;
/// A bound on GMP's working memory, in multiples of the operands' size.
constexpr size_t kWorkspaceFactor = 8;

// In these templates `Operation` does not saturate; a flag says whether the result is to be clamped.

template <Arithmetic Operation>
constexpr bool kDivides = Operation == Arithmetic::Divide || Operation == Arithmetic::Remainder;
template <Arithmetic Operation>
constexpr bool kIsProduct = Operation == Arithmetic::Multiply || kDivides<Operation>;
template <Arithmetic Operation>
constexpr bool kShifts = Operation >= Arithmetic::ShiftLeft;

// With GMP.

template <Arithmetic Operation>
void checkRightOperand(View right) {
  if (kDivides<Operation> && right.size == 0) raise(AbortCode::DivisionByZero);
  if (kShifts<Operation> && right.negative) raise(AbortCode::NegativeShift);
  if (kShifts<Operation> && right.size > 1)
    raise(AbortCode::Overflow, "the shift amount does not fit 64 bits");
}

/// The limbs that `exactResult` needs.
template <Arithmetic Operation>
size_t roomFor(View left, View right) {
  switch (Operation) {
    case Arithmetic::Multiply: return size_t{left.size} + right.size;
    case Arithmetic::Divide: return left.size;
    case Arithmetic::Remainder: return right.size;
    case Arithmetic::ShiftLeft: return left.size == 0 ? 0 : left.size + right.at(0) / limbs::kLimbBits + 1;
    default: return size_t{std::max(left.size, right.size)} + 1;
  }
}

template <Arithmetic Operation>
View exactResult(Limb* out, View left, View right) {
  switch (Operation) {
    case Arithmetic::Add: return limbs::add(out, left, right);
    case Arithmetic::Subtract: return limbs::add(out, left, right.negated());
    case Arithmetic::Multiply: return limbs::multiply(out, left, right);
    case Arithmetic::Divide: return limbs::divide(out, left, right);
    case Arithmetic::Remainder: return limbs::remainder(out, left, right);
    case Arithmetic::ShiftLeft: return limbs::shiftLeft(out, left, right.at(0));
    case Arithmetic::ShiftRight: return limbs::shiftRight(out, left, right.at(0));
    default: return limbs::combineBits(out, Operation, left, right);
  }
}

Word shiftLeftDroppingBits(Runtime& runtime, TypeKind kind, View value, uint64_t amount) {
  if (amount >= bitsOf(kind)) return 0;
  limbs::Fixed out;
  const View shifted = limbs::shiftLeft(out.data(), value, amount);
  if (isRawNumber(kind) || !isSignedNumber(kind)) return limbs::wrapToNumber(runtime, kind, shifted);
  // On Flow, `Int128` and `Int256` take their sign from the highest byte that is not zero: 1 << 7 is -128.
  const View bits = limbs::wrap(out.data(), shifted, bitsOf(kind), false);
  return limbs::toInteger(runtime, limbs::wrap(out.data(), bits, (bits.bitLength() + 7) / 8 * 8, true));
}

template <Arithmetic Operation>
Word calculateFixedWidth(Runtime& runtime, TypeKind kind, View left, View right, bool saturates) {
  // Only a number that was never in range is longer, and it must not overrun the stack.
  if (std::max(left.size, right.size) > limbs::kWidest) limbs::raiseOutOfRange(kind, Fit::Above);
  if (Operation == Arithmetic::ShiftLeft) return shiftLeftDroppingBits(runtime, kind, left, right.at(0));
  limbs::Fixed out;
  return limbs::settle(runtime, kind, exactResult<Operation>(out.data(), left, right), saturates);
}

template <Arithmetic Operation>
void payFor(Runtime& runtime, View left, View right, size_t room) {
  const uint64_t longest = std::max<uint64_t>(room, left.size);
  const uint64_t shorter = std::min(left.size, right.size);
  if (!kIsProduct<Operation> || shorter <= 1) return runtime.meter.chargeBytes(longest * sizeof(Limb));
  runtime.meter.charge(longest * std::min(shorter, kLongestQuadratic) / kProductsPerUnit);
  runtime.heap.require(longest * sizeof(Limb) * kWorkspaceFactor);
}

/// Whether the result may be written over the limbs of the left operand.
template <Arithmetic Operation>
bool worksInPlace(View right) {
  if (Operation == Arithmetic::Remainder || Operation == Arithmetic::ShiftLeft) return false;
  return !kIsProduct<Operation> || right.size == 1;
}

/// `spare` is the left operand if its memory may be reused, and otherwise null.
template <Arithmetic Operation>
Word calculateUnbounded(Runtime& runtime, TypeKind kind, View left, View right, bool saturates,
                        BigInt* spare) {
  const size_t room = roomFor<Operation>(left, right);
  payFor<Operation>(runtime, left, right, room);

  // A short result may well be small, so it stays on the stack until that is known.
  std::array<Limb, 2> few;
  BigInt* number =
      spare != nullptr && room <= spare->capacity && worksInPlace<Operation>(right) ? spare : nullptr;
  if (number == nullptr && room > few.size()) number = runtime.heap.makeBigInt(room + (room & 1));
  const View result = exactResult<Operation>(number != nullptr ? number->limbs() : few.data(), left, right);

  if (result.negative && kind == TypeKind::UInt) return limbs::settle(runtime, kind, result, saturates);
  if (number == nullptr || limbs::isSmallInteger(result)) return limbs::toInteger(runtime, result);
  number->size = limbs::signedSize(result);
  return toWord(number);
}

/// Any operation on integers, and the aborts for a bad right operand of any type.
template <Arithmetic Operation>
[[gnu::noinline]] Word calculateInLimbs(Runtime& runtime, bool saturates, TypeKind kind, Word left,
                                        Word right, bool isLeftDead) {
  Limb leftLimb = 0;
  Limb rightLimb = 0;
  const View a = limbs::ofNumber(&leftLimb, kind, left);
  const View b = limbs::ofNumber(&rightLimb, kind, right);
  checkRightOperand<Operation>(b);
  if (bitsOf(kind) != 0) return calculateFixedWidth<Operation>(runtime, kind, a, b, saturates);
  BigInt* spare = isLeftDead && !isSmall(left) ? toObject<BigInt>(left) : nullptr;
  return calculateUnbounded<Operation>(runtime, kind, a, b, saturates, spare);
}

// In registers.

template <Arithmetic Operation>
[[gnu::always_inline]] inline bool tryDivision(unsigned scale, Wide left, const Wide& right, Wide& out) {
  if (right.high != 0 || right.low == 0) return false;
  if (Operation == Arithmetic::Divide && scale != 0)
    left = wide::multiply(left.low, wide::powerOfTen(scale), left.negative);
  UInt128 remainder = 0;
  out = wide::divide(left, right.low, remainder);
  out.negative = left.negative != right.negative;
  if (Operation == Arithmetic::Remainder) out = {remainder, 0, left.negative};
  return true;
}

template <Arithmetic Operation>
[[gnu::always_inline]] inline bool tryExactResult(unsigned scale, const Wide& left, const Wide& right,
                                                  Wide& out) {
  if constexpr (kDivides<Operation>) {
    return tryDivision<Operation>(scale, left, right, out);
  } else if constexpr (Operation == Arithmetic::Multiply) {
    if (!wide::tryMultiply(left, right, out)) return false;
    bool isExact = false;
    if (scale != 0) out = scale == 8 ? wide::scaleDown(out, 8, isExact) : wide::scaleDown(out, 24, isExact);
    return true;
  } else if constexpr (isBitwise(Operation)) {
    out = {limbs::combine(Operation, left.low, right.low), limbs::combine(Operation, left.high, right.high)};
    return !kShifts<Operation> && !left.negative && !right.negative;
  } else {
    return wide::tryAdd(left, {right.low, right.high, right.negative != (Operation == Arithmetic::Subtract)},
                        out);
  }
}

template <Arithmetic Named>
Word calculateInRegisters(Runtime& runtime, TypeKind kind, Word left, Word right, bool isLeftDead) {
  constexpr Arithmetic kPlain = withoutSaturation(Named);
  if (kPlain == Arithmetic::Remainder && isRawNumber(kind) && scaleOf(kind) != 0) {
    calculate(runtime, Arithmetic::Divide, kind, left, right);  // On Flow, this aborts if the quotient would.
  }
  Wide a;
  Wide b;
  Wide result;
  if (wide::tryLoad(kind, left, a) && wide::tryLoad(kind, right, b) &&
      tryExactResult<kPlain>(scaleOf(kind), a, b, result)) {
    return wide::settle(runtime, kind, result, isSaturating(Named));
  }
  return calculateInLimbs<kPlain>(runtime, isSaturating(Named), kind, left, right, isLeftDead);
}

template <size_t... Index>
constexpr auto makeCalculators(std::index_sequence<Index...> /*operations*/) {
  return std::array{calculateInRegisters<static_cast<Arithmetic>(Index)>...};
}

constexpr auto kCalculators =
    makeCalculators(std::make_index_sequence<static_cast<size_t>(Arithmetic::ShiftRight) + 1>());

}  // namespace

Word calculate(Runtime& runtime, Arithmetic operation, TypeKind kind, Word left, Word right) {
  return kCalculators[static_cast<size_t>(operation)](runtime, kind, left, right, false);
}

Word calculateInPlace(Runtime& runtime, Arithmetic operation, Word deadLeft, Word right) {
  return kCalculators[static_cast<size_t>(operation)](runtime, TypeKind::Int, deadLeft, right, true);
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
