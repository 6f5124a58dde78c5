// Jumps. The operands are `a` and `b`. `kCloses` marks a jump that closes a loop, and is charged.
#pragma once

#include "runtime/composite.h"
#include "runtime/equality.h"
#include "runtime/number/integer.h"
#include "vm/interpreter/numbers.h"

namespace cvm::op {

enum class Comparison : uint8_t { Equal, NotEqual, Less, AtMost, Greater, AtLeast };

template <Comparison kComparison, class T>
CVM_INLINE bool holds(T left, T right) {
  if constexpr (kComparison == Comparison::Equal) return left == right;
  if constexpr (kComparison == Comparison::NotEqual) return left != right;
  if constexpr (kComparison == Comparison::Less) return left < right;
  if constexpr (kComparison == Comparison::AtMost) return left <= right;
  if constexpr (kComparison == Comparison::Greater) return left > right;
  return left >= right;
}

template <bool kCloses>
CVM_INLINE Flow jumpIf(Cursor& x, bool condition) {
  return condition ? x.jump<kCloses>(x.pc->target) : Flow::Next;
}

template <bool kCloses>
struct Jump {
  CVM_INLINE static Flow fast(Cursor& x) { return x.jump<kCloses>(x.pc->target); }
};

template <Comparison kComparison, bool kIsImmediate, bool kCloses>
Flow compareBigInts(Cursor& x) {
  const Word right = kIsImmediate ? x.operand<From::Immediate>(x.pc->b) : x.b();
  if (!isSmall(x.a()) && !isSmall(right))
    x.runtime().meter.chargeBytes(std::abs(toObject<BigInt>(right)->size) * sizeof(Word));
  return jumpIf<kCloses>(x, holds<kComparison>(compareIntegers(x.a(), right), 0));
}

template <Domain kDomain, Comparison kComparison, From kLeft, From kRight, bool kCloses>
struct Compare {
  CVM_INLINE static Flow fast(Cursor& x) {
    using Number = std::conditional_t<kDomain == Domain::Unsigned, uint64_t, int64_t>;
    const Word left = x.operand<kLeft>(x.pc->a);
    const Word right = x.operand<kRight>(x.pc->b);
    if (kDomain == Domain::Tagged && !isSmall(kRight == From::Immediate ? left : left | right))
      return Flow::General;
    return jumpIf<kCloses>(x, holds<kComparison>(static_cast<Number>(left), static_cast<Number>(right)));
  }
  static constexpr auto general = compareBigInts<kComparison, kRight == From::Immediate, kCloses>;
};

/// Compares two boxed words.
template <Comparison kComparison, bool kCloses>
struct CompareValues {
  static constexpr bool kIsEquality = kComparison <= Comparison::NotEqual;

  CVM_INLINE static Flow fast(Cursor& x) {
    const Word left = x.a();
    const Word right = x.b();
    // A type that could not be loaded is not even equal to itself.
    if (!kIsEquality || isObject(left) || isObject(right) || left == boxType(nullptr)) return Flow::General;
    return jumpIf<kCloses>(x, holds<kComparison>(left, right));
  }
  static Flow general(Cursor& x) {
    if constexpr (kIsEquality)
      return jumpIf<kCloses>(x, holds<kComparison>(valuesEqual(x.runtime(), x.a(), x.b()), true));
    return jumpIf<kCloses>(x, holds<kComparison>(compareValues(x.runtime(), x.a(), x.b()), 0));
  }
};

/// Compares two cases of an enum by their one field.
template <Comparison kComparison, bool kCloses>
struct CompareCases {
  CVM_INLINE static Flow fast(Cursor& x) {
    constexpr size_t kRawValue = Layout::kAttachmentsSlot + 1;
    return jumpIf<kCloses>(x, holds<kComparison>(toObject<Composite>(x.a())->slots()[kRawValue],
                                                 toObject<Composite>(x.b())->slots()[kRawValue]));
  }
};

}  // namespace cvm::op
