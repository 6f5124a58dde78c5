// Arithmetic. Each width, operation and source of operands is a handler of its own, from a few templates.
#pragma once

#include <bit>

#include "runtime/number/raw_arithmetic.h"
#include "vm/interpreter/dispatch.h"

namespace cvm::op {

/// What an arithmetic step keeps in `d`, for its general code.
struct ArithmeticDetail {
  TypeKind kind;
  Arithmetic operation;
  uint8_t shift;  // For division by a constant.
  enum Flags : uint8_t { kImmediateRight = 1, kDeadLeft = 2, kDivisorRight = 4, kMaskRight = 8 };
  uint8_t flags;

  static ArithmeticDetail of(const Step& step) { return std::bit_cast<ArithmeticDetail>(step.d); }
};

constexpr Fields kCalculating{Result, First, Second, Literal};
/// `c` and `d` are for general code, and the last field is for the fast path.
constexpr Fields kWithConstant{Result, First, Literal, Literal, Literal};

Flow calculate(Cursor& x);
Flow negate(Cursor& x);
/// `d` is the target's kind, and `c` the source's.
Flow convertNumber(Cursor& x);

/// For the operations that have no fast path.
struct SlowArithmetic : Is<StepKind::Arithmetic, kCalculating, TypeKind::Invalid> {
  static constexpr auto general = calculate;
};

template <TypeKind kKind, Arithmetic kArithmetic, From kLeft, From kRight>
struct RawArithmetic : Is<StepKind::Arithmetic, kCalculating, kKind, kArithmetic, kLeft, kRight> {
  CVM_INLINE static Flow fast(Cursor& x) {
    Word result = 0;
    if (!tryCalculate<kKind, kArithmetic>(x.operand<kLeft>(x.pc->b), x.operand<kRight>(x.pc->c), result))
      return Flow::General;
    return x.give(result);
  }
  static constexpr auto general = calculate;
};

/// An operation on two small integers, without untagging them where that can be avoided.
template <Arithmetic kArithmetic>
CVM_INLINE bool trySmall(int64_t left, int64_t right, int64_t& result) {
  using enum Arithmetic;
  if constexpr (kArithmetic == Add) return !__builtin_add_overflow(left, right, &result);
  if constexpr (kArithmetic == Subtract) return !__builtin_sub_overflow(left, right, &result);
  if constexpr (kArithmetic == Multiply) return !__builtin_mul_overflow(left, right >> 1, &result);
  if constexpr (kArithmetic == Divide) return right != 0 && !__builtin_mul_overflow(left / right, 2, &result);
  if constexpr (kArithmetic == Remainder) {
    if (right == 0) return false;
    result = left % right;
  }
  if constexpr (kArithmetic == BitAnd) result = left & right;
  if constexpr (kArithmetic == BitOr) result = left | right;
  if constexpr (kArithmetic == BitXor) result = left ^ right;
  if constexpr (kArithmetic == ShiftLeft || kArithmetic == ShiftRight) {
    const uint64_t amount = static_cast<uint64_t>(right) >> 1;
    if (amount >= 64) return false;
    result = kArithmetic == ShiftLeft ? left << amount : (left >> amount) & ~int64_t{1};
    if (kArithmetic == ShiftLeft) return result >> amount == left;
  }
  return true;
}

/// For every tagged integer type: a small result is in the range of them all, unless it is negative.
template <Arithmetic kArithmetic, From kLeft, From kRight, bool kMustNotBeNegative = false>
struct TaggedArithmetic
    : Is<StepKind::Arithmetic, kCalculating, TypeKind::Int, kArithmetic, kLeft, kRight, kMustNotBeNegative> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word left = x.operand<kLeft>(x.pc->b);
    const Word right = x.operand<kRight>(x.pc->c);
    int64_t result = 0;
    if (!isSmall(kRight == From::Immediate ? left : left | right)) return Flow::General;
    if (!trySmall<kArithmetic>(static_cast<int64_t>(left), static_cast<int64_t>(right), result))
      return Flow::General;
    if (kMustNotBeNegative && result < 0) return Flow::General;
    return x.give(static_cast<Word>(result));
  }
  static constexpr auto general = calculate;
};

/// How a word holds an integer.
enum class Domain : uint8_t { Tagged, Signed, Unsigned };

constexpr Domain domainOf(TypeKind kind) {
  if (isTaggedNumber(kind)) return Domain::Tagged;
  return isSignedNumber(kind) ? Domain::Signed : Domain::Unsigned;
}

/// Divides by the constant `c`, which is at least 2, by multiplying with its reciprocal `word`. That is exact
/// for magnitudes below 2^63. A tagged dividend is divided by twice the constant, and so needs no untagging.
template <Domain kDomain, Arithmetic kArithmetic, From kLeft>
struct DivideByConstant : Is<StepKind::DivideByConstant, kWithConstant, kDomain, kArithmetic, kLeft> {
  CVM_INLINE static Word divide(const Cursor& x, Word magnitude) {
    constexpr unsigned kTagBits = kDomain == Domain::Tagged ? 1 : 0;
    const Word quotient =
        static_cast<Word>(UInt128{magnitude} * x.pc->word >> 64) >> ArithmeticDetail::of(*x.pc).shift;
    return kArithmetic == Arithmetic::Divide ? quotient << kTagBits
                                             : magnitude - quotient * (Word{x.pc->c} << kTagBits);
  }
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word left = x.operand<kLeft>(x.pc->b);
    if (kDomain == Domain::Tagged && !isSmall(left)) return Flow::General;
    if (static_cast<int64_t>(left) >= 0) [[likely]]
      return x.give(divide(x, left));
    if (kDomain == Domain::Unsigned || static_cast<int64_t>(left) == INT64_MIN) return Flow::General;
    return x.give(0 - divide(x, 0 - left));
  }
  static constexpr auto general = calculate;
};

/// The remainder of a division by a power of two, whose mask is `word`.
template <Domain kDomain, From kLeft>
struct RemainderByMask : Is<StepKind::RemainderByMask, kWithConstant, kDomain, kLeft> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word left = x.operand<kLeft>(x.pc->b);
    if (kDomain == Domain::Tagged && !isSmall(left)) return Flow::General;
    if (kDomain == Domain::Unsigned || static_cast<int64_t>(left) >= 0) [[likely]]
      return x.give(left & x.pc->word);
    return x.give(0 - ((0 - left) & x.pc->word));
  }
  static constexpr auto general = calculate;
};

/// For the conversions that have no fast path.
struct ConvertSlowly : Is<StepKind::ConvertNumber, kWithConstant, TypeKind::Invalid> {
  static constexpr auto general = convertNumber;
};

/// Converts a number that is not negative and at most `word`, which every integer type in between can hold.
template <bool kFromTagged, bool kToTagged, From kFrom>
struct ConvertInRange : Is<StepKind::ConvertNumber, kWithConstant, kFromTagged, kToTagged, kFrom> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word word = x.operand<kFrom>(x.pc->b);
    // Rotating brings the tag of a BigInt to the top, out of range; a negative number is out of it too.
    const Word value = kFromTagged ? std::rotr(word, 1) : word;
    return value <= x.pc->word ? x.give(kToTagged ? value << 1 : value) : Flow::General;
  }
  static constexpr auto general = convertNumber;
};

/// Converts an integer that is not negative and at most `word` to `Fix64` or `UFix64`.
template <bool kFromTagged>
struct ConvertToFixedPoint : Is<StepKind::ConvertToFixedPoint, kWithConstant, kFromTagged> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word value = kFromTagged ? std::rotr(x.b(), 1) : x.b();
    return value <= x.pc->word ? x.give(value * kFix64One) : Flow::General;
  }
  static constexpr auto general = convertNumber;
};

/// Converts a `Fix64` or `UFix64` that is not negative to an integer type whose largest value is `word`.
template <bool kToTagged>
struct ConvertFromFixedPoint : Is<StepKind::ConvertFromFixedPoint, kWithConstant, kToTagged> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word whole = x.b() / kFix64One;
    const bool isInRange = static_cast<int64_t>(x.b()) >= 0 && whole <= x.pc->word;
    return isInRange ? x.give(kToTagged ? whole << 1 : whole) : Flow::General;
  }
  static constexpr auto general = convertNumber;
};

/// For a signed number; `word` is the one value of its word that has no negation there.
template <bool kIsTagged>
struct Negate : Is<StepKind::Negate, kWithConstant, kIsTagged> {
  CVM_INLINE static Flow fast(Cursor& x) {
    return x.b() == x.pc->word || (kIsTagged && !isSmall(x.b())) ? Flow::General : x.give(0 - x.b());
  }
  static constexpr auto general = negate;
};

/// Converts to a `Word` type, whose mask is `word`.
template <bool kFromTagged, From kFrom>
struct ConvertWrapping : Is<StepKind::ConvertWrapping, kWithConstant, kFromTagged, kFrom> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word word = x.operand<kFrom>(x.pc->b);
    if (kFromTagged && !isSmall(word)) return Flow::General;
    return x.give((kFromTagged ? static_cast<Word>(smallValue(word)) : word) & x.pc->word);
  }
  static constexpr auto general = convertNumber;
};

}  // namespace cvm::op
