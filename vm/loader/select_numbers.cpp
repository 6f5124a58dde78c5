// Steps for arithmetic and for conversions between numbers.
#include <algorithm>
#include <utility>

#include "vm/interpreter/numbers.h"
#include "vm/loader/translator.h"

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
Handler withPlainOperation(Arithmetic operation, Use use) {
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
Handler rawHandler(Arithmetic operation, From left, From right) {
  using enum Arithmetic;
  if (isSaturating(operation)) {
    return withConstant<SaturatingAdd, SaturatingSubtract, SaturatingMultiply, SaturatingDivide>(
        operation, [](auto kOperation) {
          return handlerOf<op::RawArithmetic<kKind, kOperation, From::Slot, From::Slot>>();
        });
  }
  return withPlainOperation(operation, [&](auto kOperation) {
    return withSources(left, right, [](auto kLeft, auto kRight) {
      constexpr Arithmetic kPlain = decltype(kOperation)::value;
      return handlerOf<op::RawArithmetic<representative(kKind, kPlain), kPlain, kLeft, kRight>>();
    });
  });
}

Handler rawHandler(TypeKind kind, Arithmetic operation, From left, From right) {
  switch (kind) {
#define CVM_KIND(name) \
  case TypeKind::name: return rawHandler<TypeKind::name>(operation, left, right);
    CVM_RAW_NUMBERS(CVM_KIND)
#undef CVM_KIND
    default: return nullptr;
  }
}

Handler taggedHandler(TypeKind kind, Arithmetic operation, From left, From right) {
  const bool isAdditive = operation == Arithmetic::Add || operation == Arithmetic::Subtract;
  const bool dropsBits = operation == Arithmetic::ShiftLeft && bitsOf(kind) != 0;
  if (isSaturating(operation) || dropsBits || (isFixedPointNumber(kind) && !isAdditive))
    return handlerOf<General<op::calculate>>();
  return withSources(left, right, [&](auto kLeft, auto kRight) {
    if (operation == Arithmetic::Subtract && !isSignedNumber(kind)) {
      return handlerOf<op::TaggedArithmetic<Arithmetic::Subtract, kLeft, kRight, true>>();
    }
    return withPlainOperation(operation, [&](auto kOperation) {
      return handlerOf<op::TaggedArithmetic<kOperation, kLeft, kRight>>();
    });
  });
}

template <class Use>
Handler withDomain(TypeKind kind, Use use) {
  return withConstant<Domain::Tagged, Domain::Signed, Domain::Unsigned>(op::domainOf(kind), use);
}

}  // namespace

void Translator::selectArithmetic() {
  if (selectDivisionByConstant()) return;
  const TypeKind kind = instruction_->width;
  const Arithmetic operation = arithmeticOf(instruction_->opcode);
  Register first = operand(1);
  Register second = operand(2);
  if (isCommutative(operation) && !constantIn(second) && (constantIn(first) || second == accumulator_))
    std::swap(first, second);
  const Operand right = isSaturating(operation) ? Operand{From::Slot, slotOf(second)} : flexible(second);
  const From left = sourceOf(first);

  Detail detail{kind, operation, 0, 0};
  if (right.source == From::Immediate) detail.flags |= Detail::kImmediateRight;
  const FlowGraph::Use& use = graph_.uses[first];
  if (kind == TypeKind::Int && use.isLocal && use.reads == 1 && use.lastWrite + 1 == index_ &&
      isBinaryArithmetic(function_.code[use.lastWrite].opcode)) {
    detail.flags |= Detail::kDeadLeft;
  }
  const Handler handler = isRawNumber(kind) ? rawHandler(kind, operation, left, right.source)
                                            : taggedHandler(kind, operation, left, right.source);
  produce(handler, slotOf(first), right.field).d = std::bit_cast<uint32_t>(detail);
}

bool Translator::selectDivisionByConstant() {
  const TypeKind kind = instruction_->width;
  const Arithmetic operation = arithmeticOf(instruction_->opcode);
  const std::optional<Word> constant = constantIn(operand(2));
  if (!constant || !isIntegerNumber(kind) ||
      (operation != Arithmetic::Divide && operation != Arithmetic::Remainder))
    return false;
  const bool isTagged = isTaggedNumber(kind);
  const Word divisor = isTagged ? *constant >> 1 : *constant;
  if ((isTagged && !isSmall(*constant)) || static_cast<int64_t>(*constant) < 0 || divisor < 2) return false;
  const From left = sourceOf(operand(1));

  if (operation == Arithmetic::Remainder && std::has_single_bit(divisor)) {
    const Handler handler = withDomain(kind, [&](auto kDomain) {
      return withSource(left, [&](auto kLeft) { return handlerOf<op::RemainderByMask<kDomain, kLeft>>(); });
    });
    Step& step = produce(handler, slotOf(operand(1)));
    step.word = *constant - 1;
    step.d = std::bit_cast<uint32_t>(Detail{kind, operation, 0, Detail::kMaskRight});
    return true;
  }
  if (divisor > UINT32_MAX) return false;
  const Handler handler = withDomain(kind, [&](auto kDomain) {
    return withSource(left, [&](auto kLeft) {
      return operation == Arithmetic::Divide
                 ? handlerOf<op::DivideByConstant<kDomain, Arithmetic::Divide, kLeft>>()
                 : handlerOf<op::DivideByConstant<kDomain, Arithmetic::Remainder, kLeft>>();
    });
  });
  // Granlund and Montgomery's reciprocal, for dividends of 63 bits.
  const auto bits = static_cast<unsigned>(std::bit_width(*constant - 1));
  Step& step = produce(handler, slotOf(operand(1)), static_cast<uint32_t>(divisor));
  step.word = static_cast<Word>((UInt128{1} << (63 + bits)) / *constant) + 1;
  step.d =
      std::bit_cast<uint32_t>(Detail{kind, operation, static_cast<uint8_t>(bits - 1), Detail::kDivisorRight});
  return true;
}

void Translator::selectNumberConversion() {
  const TypeKind from = typeOf(1)->kind;
  const TypeKind to = instruction_->width;
  Handler handler = instruction_->opcode == Opcode::Negate ? handlerOf<General<op::negate>>()
                                                           : handlerOf<General<op::convertNumber>>();
  Word bound = 0;
  if (instruction_->opcode == Opcode::Negate) {
    if (isSignedNumber(to))
      handler = isTaggedNumber(to) ? handlerOf<op::Negate<true>>() : handlerOf<op::Negate<false>>();
    bound = isTaggedNumber(to) ? makeSmall(kSmallMin) : rawMinimum(to);
  } else if (isIntegerNumber(from) && isFixedPointNumber(to) && isRawNumber(to)) {
    handler = isTaggedNumber(from) ? handlerOf<op::ConvertToFixedPoint<true>>()
                                   : handlerOf<op::ConvertToFixedPoint<false>>();
    bound = rawMaximum(to) / kFix64One;
  } else if (isIntegerNumber(from) && isIntegerNumber(to)) {
    const bool wraps = isWordNumber(to) && isRawNumber(to);
    bound = isRawNumber(to) ? rawMaximum(to) : UINT64_MAX;
    if (!wraps) bound = std::min<Word>(bound, kSmallMax);
    handler = withSource(sourceOf(operand(1)), [&](auto kFrom) {
      return withFlag(isTaggedNumber(from), [&](auto kFromTagged) {
        if (wraps) return handlerOf<op::ConvertWrapping<kFromTagged, kFrom>>();
        return isTaggedNumber(to) ? handlerOf<op::ConvertInRange<kFromTagged, true, kFrom>>()
                                  : handlerOf<op::ConvertInRange<kFromTagged, false, kFrom>>();
      });
    });
  }
  Step& step = produce(handler, slotOf(operand(1)), static_cast<uint32_t>(from));
  step.d = static_cast<uint32_t>(to);
  step.word = bound;
}

}  // namespace cvm
