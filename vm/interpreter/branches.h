// Jumps. `kCloses` marks a jump that closes a loop, and is charged.
#pragma once

#include "runtime/composite.h"
#include "runtime/equality.h"
#include "runtime/number/integer.h"
#include "runtime/text/string.h"
#include "vm/interpreter/numbers.h"

namespace cvm::op {

enum class Comparison : uint8_t { Equal, NotEqual, Less, AtMost, Greater, AtLeast };

constexpr bool isEquality(Comparison comparison) { return comparison <= Comparison::NotEqual; }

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

constexpr Fields kComparing{First, Second, Unused, Unused, Target};
/// The second operand has 64 bits, in `c` and `d`, if it is an immediate.
constexpr Fields kComparingWide{First, Second, Literal, Literal, Target};

template <bool kCloses>
struct Jump : Is<StepKind::Jump, Fields{.last = Target}, kCloses> {
  CVM_INLINE static Flow fast(Cursor& x) { return x.jump<kCloses>(x.pc->target); }
};

/// Negative, zero or positive. Either may be nil, if they are only tested for equality.
int compareTagged(Runtime& runtime, Word left, Word right);

template <Comparison kComparison, bool kIsImmediate, bool kCloses>
Flow compareBigInts(Cursor& x) {
  const Word right = kIsImmediate ? x.operand<From::Immediate>(x.pc->b) : x.b();
  return jumpIf<kCloses>(x, holds<kComparison>(compareTagged(x.runtime(), x.a(), right), 0));
}

template <Domain kDomain, Comparison kComparison, From kLeft, From kRight, bool kCloses>
struct Compare : Is<StepKind::Compare, kComparing, kDomain, kComparison, kLeft, kRight, kCloses> {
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

/// Tests for a constant that equals only the same word: an address, the case of an enum, a letter.
template <Comparison kComparison, From kLeft, bool kCloses>
struct CompareWide : Is<StepKind::CompareWide, kComparingWide, kComparison, kLeft, From::Immediate, kCloses> {
  CVM_INLINE static Flow fast(Cursor& x) {
    return jumpIf<kCloses>(x, holds<kComparison>(x.operand<kLeft>(x.pc->a), x.pc->wide()));
  }
};

/// The general comparison of two boxed words.
template <Comparison kComparison, From kRight, bool kCloses>
Flow compareBoxed(Cursor& x) {
  const Word right = kRight == From::Immediate ? x.pc->wide() : x.b();
  if constexpr (isEquality(kComparison))
    return jumpIf<kCloses>(x, holds<kComparison>(valuesEqual(x.runtime(), x.a(), right), true));
  return jumpIf<kCloses>(x, holds<kComparison>(compareValues(x.runtime(), x.a(), right), 0));
}

/// Compares two Strings, or two Characters.
template <Comparison kComparison, From kRight, bool kCloses>
struct CompareText : Is<StepKind::CompareText, kComparingWide, kComparison, From::Slot, kRight, kCloses> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const auto& left = *toObject<String>(x.a());
    const auto& right = *toObject<String>(kRight == From::Immediate ? x.pc->wide() : x.b());
    if (left.size > kLongestShortText) return Flow::General;
    if constexpr (isEquality(kComparison))
      return jumpIf<kCloses>(x, holds<kComparison>(isSameText(left, right), true));
    if (orderOfPrefix(left) != orderOfPrefix(right)) [[likely]]
      return jumpIf<kCloses>(x, holds<kComparison>(orderOfPrefix(left), orderOfPrefix(right)));
    // The one that ends within its first word is a prefix of the other.
    const bool isDecided = left.size <= sizeof(Word) || right.size <= sizeof(Word);
    return isDecided ? jumpIf<kCloses>(x, holds<kComparison>(left.size, right.size)) : Flow::General;
  }
  static constexpr auto general = compareBoxed<kComparison, kRight, kCloses>;
};

/// Compares two boxed words. `kAreCanonical` says that two which are not objects are equal only if they are
/// the same.
template <Comparison kComparison, bool kCloses, bool kAreCanonical>
struct CompareValues : Is<StepKind::CompareValues, kComparing, kComparison, kCloses, kAreCanonical> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word left = x.a();
    const Word right = x.b();
    // A type that could not be loaded is not even equal to itself.
    if (!isEquality(kComparison) || !kAreCanonical || isObject(left) || isObject(right) ||
        left == boxType(nullptr))
      return Flow::General;
    return jumpIf<kCloses>(x, holds<kComparison>(left, right));
  }
  static constexpr auto general = compareBoxed<kComparison, From::Slot, kCloses>;
};

/// Where the number is by which a value chooses a case.
enum class Subject : uint8_t { Word, RawValue, Letter };

/// The number of a case, less that of the first.
template <Subject kSubject, bool kIsTagged>
CVM_INLINE Word caseIndex(Word subject, Word first) {
  constexpr size_t kRawValue = Layout::kAttachmentsSlot + 1;
  if constexpr (kSubject == Subject::RawValue) subject = toObject<Composite>(subject)->slots()[kRawValue];
  if constexpr (kSubject == Subject::Letter) {
    const auto& text = *toObject<String>(subject);
    subject = text.size == 1 ? static_cast<uint8_t>(text.view().front()) : UINT32_MAX;
  }
  // Rotating brings the tag of a BigInt to the top, beyond every case.
  return std::rotr(subject - first, kIsTagged ? 1 : 0);
}

/// Goes where one of the Jumps after it would: one for each of `b` cases, and then one for any other value.
/// The last field is the number of the first case.
template <Subject kSubject, bool kIsTagged>
struct Switch : Is<StepKind::Switch, Fields{Input, Literal, Unused, Unused, Literal}, kSubject, kIsTagged> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word index = caseIndex<kSubject, kIsTagged>(x.a(), x.pc->word);
    return x.jump<false>(x.pc[1 + (index < x.pc->b ? index : x.pc->b)].target);
  }
};

}  // namespace cvm::op
