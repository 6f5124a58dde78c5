// Steps for arithmetic and for conversions between numbers.
#include <algorithm>
#include <utility>

#include "vm/interpreter/numbers.h"
#include "vm/loader/selectors.h"

namespace cvm {
namespace {

using op::Domain;
using Detail = op::ArithmeticDetail;

bool isCommutative(Arithmetic operation) {
  using enum Arithmetic;
  return operation == Add || operation == Multiply || operation == BitAnd || operation == BitOr ||
         operation == BitXor;
}

template <class Use>
Action withPlainOperation(Arithmetic operation, Use use) {
  using enum Arithmetic;
  return withConstant<Add, Subtract, Multiply, Divide, Remainder, BitAnd, BitOr, BitXor, ShiftLeft,
                      ShiftRight>(operation, use);
}

/// Kinds that compute alike share their handlers; the general code is told the real kind.
constexpr TypeKind representative(TypeKind kind, Arithmetic operation) {
  const bool isLogical = operation >= Arithmetic::BitAnd && operation <= Arithmetic::BitXor;
  if (isLogical) return TypeKind::Word64;
  if (operation == Arithmetic::ShiftRight) return isSignedNumber(kind) ? TypeKind::Int64 : TypeKind::Word64;
  const bool isAdditive = operation == Arithmetic::Add || operation == Arithmetic::Subtract;
  if (isAdditive && isFixedPointNumber(kind))
    return isSignedNumber(kind) ? TypeKind::Int64 : TypeKind::UInt64;
  return kind;
}

template <TypeKind kKind>
Action rawAction(Arithmetic operation, From left, From right) {
  using enum Arithmetic;
  if (isSaturating(operation)) {
    return withConstant<SaturatingAdd, SaturatingSubtract, SaturatingMultiply, SaturatingDivide>(
        operation, [](auto kOperation) {
          return actionOf<op::RawArithmetic<kKind, kOperation, From::Slot, From::Slot>>();
        });
  }
  return withPlainOperation(operation, [&](auto kOperation) {
    return withSources(left, right, [](auto kLeft, auto kRight) {
      constexpr Arithmetic kPlain = decltype(kOperation)::value;
      return actionOf<op::RawArithmetic<representative(kKind, kPlain), kPlain, kLeft, kRight>>();
    });
  });
}

Action rawAction(TypeKind kind, Arithmetic operation, From left, From right) {
  switch (kind) {
#define CVM_KIND(name) \
  case TypeKind::name: return rawAction<TypeKind::name>(operation, left, right);
    CVM_RAW_NUMBERS(CVM_KIND)
#undef CVM_KIND
    default: return actionOf<op::SlowArithmetic>();
  }
}

Action taggedAction(TypeKind kind, Arithmetic operation, From left, From right) {
  const bool isAdditive = operation == Arithmetic::Add || operation == Arithmetic::Subtract;
  const bool dropsBits = operation == Arithmetic::ShiftLeft && bitsOf(kind) != 0;
  if (isSaturating(operation) || dropsBits || (isFixedPointNumber(kind) && !isAdditive))
    return actionOf<op::SlowArithmetic>();
  return withSources(left, right, [&](auto kLeft, auto kRight) {
    if (operation == Arithmetic::Subtract && !isSignedNumber(kind)) {
      return actionOf<op::TaggedArithmetic<Arithmetic::Subtract, kLeft, kRight, true>>();
    }
    return withPlainOperation(operation, [&](auto kOperation) {
      return actionOf<op::TaggedArithmetic<kOperation, kLeft, kRight>>();
    });
  });
}

template <class Use>
Action withDomain(TypeKind kind, Use use) {
  return withConstant<Domain::Tagged, Domain::Signed, Domain::Unsigned>(op::domainOf(kind), use);
}

bool selectDivisionByConstant(Selection& s) {
  const TypeKind kind = s.instruction().width;
  const Arithmetic operation = arithmeticOf(s.opcode());
  const std::optional<Word> constant = s.plan.constantIn(s.operand(2));
  if (!constant || !isIntegerNumber(kind) ||
      (operation != Arithmetic::Divide && operation != Arithmetic::Remainder))
    return false;
  const bool isTagged = isTaggedNumber(kind);
  const Word divisor = isTagged ? *constant >> 1 : *constant;
  if ((isTagged && !isSmall(*constant)) || static_cast<int64_t>(*constant) < 0 || divisor < 2) return false;
  const From left = s.sourceOf(s.operand(1));

  if (operation == Arithmetic::Remainder && std::has_single_bit(divisor)) {
    const Action action = withDomain(kind, [&](auto kDomain) {
      return withSource(left, [&](auto kLeft) { return actionOf<op::RemainderByMask<kDomain, kLeft>>(); });
    });
    Step& step = s.produce(action, s.slotOf(s.operand(1)));
    step.word = *constant - 1;
    step.d = std::bit_cast<uint32_t>(Detail{kind, operation, 0, Detail::kMaskRight});
    return true;
  }
  if (divisor > UINT32_MAX) return false;
  const Action action = withDomain(kind, [&](auto kDomain) {
    return withSource(left, [&](auto kLeft) {
      return operation == Arithmetic::Divide
                 ? actionOf<op::DivideByConstant<kDomain, Arithmetic::Divide, kLeft>>()
                 : actionOf<op::DivideByConstant<kDomain, Arithmetic::Remainder, kLeft>>();
    });
  });
  // Granlund and Montgomery's reciprocal, for dividends of 63 bits.
  const auto bits = static_cast<unsigned>(std::bit_width(*constant - 1));
  Step& step = s.produce(action, s.slotOf(s.operand(1)), static_cast<uint32_t>(divisor));
  step.word = static_cast<Word>((UInt128{1} << (63 + bits)) / *constant) + 1;
  step.d =
      std::bit_cast<uint32_t>(Detail{kind, operation, static_cast<uint8_t>(bits - 1), Detail::kDivisorRight});
  return true;
}

/// Adds a conversion, or a negation, whose fast path goes by `bound`.
void addConversion(Selection& s, Action action, Word bound) {
  Step& step = s.produce(action, s.slotOf(s.operand(1)), static_cast<uint32_t>(s.typeOf(1)->kind));
  step.d = static_cast<uint32_t>(s.instruction().width);
  step.word = bound;
}

void selectIntegerConversion(Selection& s, TypeKind from, TypeKind to, Word largest) {
  const bool wraps = isWordNumber(to) && isRawNumber(to);
  const Action action = withSource(s.sourceOf(s.operand(1)), [&](auto kFrom) {
    return withFlag(isTaggedNumber(from), [&](auto kFromTagged) {
      if (wraps) return actionOf<op::ConvertWrapping<kFromTagged, kFrom>>();
      return isTaggedNumber(to) ? actionOf<op::ConvertInRange<kFromTagged, true, kFrom>>()
                                : actionOf<op::ConvertInRange<kFromTagged, false, kFrom>>();
    });
  });
  addConversion(s, action, wraps ? largest : std::min<Word>(largest, kSmallMax));
}

}  // namespace

void selectArithmetic(Selection& s) {
  if (selectDivisionByConstant(s)) return;
  const TypeKind kind = s.instruction().width;
  const Arithmetic operation = arithmeticOf(s.opcode());
  Register first = s.operand(1);
  Register second = s.operand(2);
  if (isCommutative(operation) && !s.plan.constantIn(second) &&
      (s.plan.constantIn(first) || s.sourceOf(second) == From::Accumulator))
    std::swap(first, second);
  const Selection::Operand right =
      isSaturating(operation) ? Selection::Operand{From::Slot, s.slotOf(second)} : s.flexible(second);
  const From left = s.sourceOf(first);

  Detail detail{kind, operation, 0, 0};
  if (right.source == From::Immediate) detail.flags |= Detail::kImmediateRight;
  // In `a * b + c`, nothing else has seen the product, so a large one can be added to in place.
  const FlowGraph::Use& use = s.plan.graph.uses[first];
  if (kind == TypeKind::Int && use.isLocal && use.reads == 1 && use.lastWrite + 1 == s.index() &&
      isBinaryArithmetic(s.plan.function.code[use.lastWrite].opcode)) {
    detail.flags |= Detail::kDeadLeft;
  }
  const Action action = isRawNumber(kind) ? rawAction(kind, operation, left, right.source)
                                          : taggedAction(kind, operation, left, right.source);
  s.produce(action, s.slotOf(first), right.field).d = std::bit_cast<uint32_t>(detail);
}

void selectNegate(Selection& s) {
  const TypeKind kind = s.instruction().width;
  if (isTaggedNumber(kind)) return addConversion(s, actionOf<op::Negate<true>>(), makeSmall(kSmallMin));
  addConversion(s, actionOf<op::Negate<false>>(), rawMinimum(kind));
}

void selectConvertNumber(Selection& s) {
  const TypeKind from = s.typeOf(1)->kind;
  const TypeKind to = s.instruction().width;
  const Word largest = isRawNumber(to) ? rawMaximum(to) : UINT64_MAX;
  const auto isFix64 = [](TypeKind kind) { return isFixedPointNumber(kind) && isRawNumber(kind); };
  const auto toFixed = [](auto kFromTagged) { return actionOf<op::ConvertToFixedPoint<kFromTagged>>(); };
  const auto fromFixed = [](auto kToTagged) { return actionOf<op::ConvertFromFixedPoint<kToTagged>>(); };
  if (isIntegerNumber(from) && isIntegerNumber(to)) return selectIntegerConversion(s, from, to, largest);
  if (isIntegerNumber(from) && isFix64(to))
    return addConversion(s, withFlag(isTaggedNumber(from), toFixed), largest / kFix64One);
  if (isFix64(from) && isIntegerNumber(to))
    return addConversion(s, withFlag(isTaggedNumber(to), fromFixed), largest);
  addConversion(s, actionOf<op::ConvertSlowly>(), 0);
}

}  // namespace cvm
