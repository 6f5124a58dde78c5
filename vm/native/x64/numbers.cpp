// Arithmetic and conversions; vm/interpreter/numbers.h says what the fields of the steps are.
#include "vm/interpreter/numbers.h"

#include "vm/native/x64/emitter.h"

namespace cvm::native::x64 {
namespace {

using Detail = op::ArithmeticDetail;
namespace Id = x86::Inst;

/// The two operands of an arithmetic step.
struct Operands {
  explicit Operands(Emitter& e)
      : detail(Detail::of(e.step())),
        operation(withoutSaturation(detail.operation)),
        isRightInSlot((detail.flags & Detail::kImmediateRight) == 0),
        left(e.at(e.step().b)),
        right(e.at(isRightInSlot ? From::Slot : From::Immediate, e.step().c)) {}

  Detail detail;
  Arithmetic operation;
  bool isRightInSlot;
  Operand left;
  Operand right;
};

asmjit::InstId instructionFor(Arithmetic operation) {
  switch (operation) {
    case Arithmetic::Add: return Id::kIdAdd;
    case Arithmetic::Subtract: return Id::kIdSub;
    case Arithmetic::BitAnd: return Id::kIdAnd;
    case Arithmetic::BitOr: return Id::kIdOr;
    case Arithmetic::BitXor: return Id::kIdXor;
    default: return Id::kIdImul;
  }
}

/// `left` and `right` combined in a register that it gives. With `canFail`, both are left as they were.
Gp combine(Emitter& e, const Operands& operands, bool canFail) {
  const Gp home = e.resultRegister(rax);
  const Gp result =
      canFail || (operands.right == home && operands.left != home) ? e.freshRegister(rax) : home;
  e.move(result, operands.left);
  e.emit(instructionFor(operands.operation), result, operands.right);
  return result;
}

/// Adds or subtracts all 64 bits. A counter is changed in its own register, and changed back if that fails.
void addChecked(Emitter& e, const Operands& operands, CondCode failure, const Label& failed) {
  const Gp home = e.resultRegister(rax);
  if (operands.left != home || operands.right == home) {
    const Gp result = combine(e, operands, true);
    e.as.j(failure, failed);
    return e.give(result);
  }
  e.emit(instructionFor(operands.operation), home, operands.right);
  e.as.j(failure, e.outOfLine([&e, operands, home, failed] {
    e.emit(operands.operation == Arithmetic::Add ? Id::kIdSub : Id::kIdAdd, home, operands.right);
    e.as.jmp(failed);
  }));
  e.give(home);
}

/// The low bits of `from` as a number of a raw kind.
void narrow(Emitter& e, TypeKind kind, const Gp& to, const Gp& from) {
  const Gp low = bitsOf(kind) == 8 ? Gp(from.r8()) : bitsOf(kind) == 16 ? Gp(from.r16()) : Gp(from.r32());
  if (bitsOf(kind) == 64) {
    e.move(to, from);
  } else if (bitsOf(kind) == 32) {
    isSignedNumber(kind) ? e.as.movsxd(to, low) : e.as.mov(to.r32(), low);
  } else {
    isSignedNumber(kind) ? e.as.movsx(to, low) : e.as.movzx(to.r32(), low);
  }
}

/// Leaves the quotient in rax and the remainder in rdx. A divisor of 0 or -1 is for the slow path.
void divide(Emitter& e, const Operands& operands, bool isSigned) {
  const Gp divisor = e.inRegister(operands.right, rcx);
  e.as.lea(rdx, x86::ptr(divisor, isSigned ? 1 : 0));
  e.as.cmp(rdx, isSigned ? 1 : 0);
  e.as.jbe(e.slow());
  e.move(rax, operands.left);
  isSigned ? e.as.cqo() : e.as.xor_(edx, edx);
  isSigned ? e.as.idiv(divisor) : e.as.div(divisor);
}

/// Divides rax, which is below 2^63, by a constant, and leaves the quotient in rdx.
void divideByReciprocal(Emitter& e, uint64_t divisor) {
  const auto bits = static_cast<unsigned>(std::bit_width(divisor - 1));
  e.as.mov(rdx, static_cast<Word>((UInt128{1} << (63 + bits)) / divisor) + 1);
  e.as.mul(rdx);
  if (bits > 1) e.as.shr(rdx, bits - 1);
}

/// The amount of a shift, as an immediate or in cl. `tagBits` is one if it is tagged.
Operand shiftAmount(Emitter& e, const Operand& amount, unsigned tagBits) {
  if (amount.isImm() && amount.as<Imm>().valueAs<uint64_t>() >> tagBits < 64)
    return Imm(amount.as<Imm>().value() >> tagBits);
  e.move(rcx, amount);
  e.as.cmp(rcx, 64 << tagBits);
  e.as.jae(e.slow());
  if (tagBits != 0) e.as.shr(ecx, tagBits);
  return cl;
}

// Tagged integers.

void multiplyTagged(Emitter& e, const Operands& operands) {
  const Gp result = e.freshRegister(rax);
  if (operands.right.isImm()) {
    e.as.imul(result, e.inRegister(operands.left, result), operands.right.as<Imm>().value() >> 1);
  } else {
    e.move(result, operands.right);
    e.as.sar(result, 1);
    e.emit(Id::kIdImul, result, operands.left);
  }
  e.as.jo(e.slow());
  e.give(result);
}

void shiftTagged(Emitter& e, const Operands& operands) {
  const Operand amount = shiftAmount(e, operands.right, 1);
  const Gp result = e.freshRegister(rax);
  e.move(result, operands.left);
  if (operands.operation == Arithmetic::ShiftRight) {
    e.emit(Id::kIdSar, result, amount);
    e.as.and_(result, -2);
  } else {
    e.emit(Id::kIdShl, result, amount);
    e.as.mov(rdx, result);
    e.emit(Id::kIdSar, rdx, amount);
    e.emit(Id::kIdCmp, rdx, operands.left);
    e.as.jne(e.slow());
  }
  e.give(result);
}

void taggedArithmetic(Emitter& e) {
  using enum Arithmetic;
  const Operands operands(e);
  e.requireSmall(e.step().b);
  if (operands.isRightInSlot && e.step().c != e.step().b) e.requireSmall(e.step().c);
  const bool mustNotBeNegative = e.node().flag(0);
  switch (operands.operation) {
    case Add:
    case Subtract: return addChecked(e, operands, mustNotBeNegative ? CondCode::kL : CondCode::kO, e.slow());
    case Multiply: return multiplyTagged(e, operands);
    case Divide:
      divide(e, operands, true);
      e.as.add(rax, rax);
      e.as.jo(e.slow());
      return e.give(rax);
    case Remainder: divide(e, operands, true); return e.give(rdx);
    case ShiftLeft:
    case ShiftRight: return shiftTagged(e, operands);
    default: return e.give(combine(e, operands, false));
  }
}

// Raw numbers.

/// Where an addition, a subtraction or a multiplication goes if it is out of range. As `raw::crossedBound`.
Label whenOutOfRange(Emitter& e, const Operands& operands) {
  if (!isSaturating(operands.detail.operation)) return e.slow();
  const Label clamped = e.as.newLabel();
  const Label over = e.as.newLabel();
  const TypeKind kind = operands.detail.kind;
  e.as.jmp(over);
  e.as.bind(clamped);
  if (isSignedNumber(kind)) {
    e.move(rax, operands.left);
    if (operands.operation == Arithmetic::Multiply) e.emit(Id::kIdXor, rax, operands.right);
    e.as.sar(rax, 63);
    e.emit(Id::kIdXor, rax, e.constant(rawMaximum(kind), rcx));
  } else {
    e.as.mov(rax, operands.operation == Arithmetic::Subtract ? 0 : rawMaximum(kind));
  }
  e.give(rax);
  e.as.jmp(e.next());
  e.as.bind(over);
  return clamped;
}

void addOrMultiplyRaw(Emitter& e, const Operands& operands) {
  const TypeKind kind = operands.detail.kind;
  if (isWordNumber(kind)) {
    const Gp result = combine(e, operands, false);
    narrow(e, kind, result, result);
    return e.give(result);
  }
  const Label failed = whenOutOfRange(e, operands);
  const bool isSigned = isSignedNumber(kind);
  if (bitsOf(kind) == 64 && operands.operation != Arithmetic::Multiply)
    return addChecked(e, operands, isSigned ? CondCode::kO : CondCode::kC, failed);
  if (bitsOf(kind) == 64 && !isSigned) {
    e.move(rax, operands.left);
    e.as.mul(e.inRegister(operands.right, rcx));
    e.as.jo(failed);
    return e.give(rax);
  }
  const Gp result = combine(e, operands, true);
  if (bitsOf(kind) == 64) {
    e.as.jo(failed);
  } else {
    narrow(e, kind, rcx, result);
    e.as.cmp(rcx, result);
    e.as.jne(failed);
  }
  e.give(result);
}

/// Divides the 128 bits of rdx and rax by r11, if the quotient is sure to fit.
void divideWide(Emitter& e, bool isSigned, const Label& slow) {
  if (!isSigned) {
    e.as.cmp(rdx, r11);
    e.as.jae(slow);
    e.as.div(r11);
    return;
  }
  // The divisor must be beyond twice the high half, on either side of zero.
  const Label fits = e.as.newLabel();
  e.as.mov(rcx, rdx);
  e.as.sar(rcx, 63);
  e.as.xor_(rcx, rdx);
  e.as.add(rcx, 1);
  e.as.add(rcx, rcx);
  e.as.js(slow);
  e.as.cmp(rcx, r11);
  e.as.jl(fits);
  e.as.neg(rcx);
  e.as.cmp(rcx, r11);
  e.as.jle(slow);
  e.as.bind(fits);
  e.as.idiv(r11);
}

// A product that fits 63 bits, as most do, needs no division.
void multiplyFixedPoint(Emitter& e, const Operands& operands, bool isSigned) {
  const Label done = e.as.newLabel();
  const Label wide = e.outOfLine([&e, isSigned, done, slow = e.slow()] {
    e.as.mov(r11, kFix64One);
    divideWide(e, isSigned, slow);
    e.as.mov(rdx, rax);
    e.as.jmp(done);
  });
  e.move(rax, operands.left);
  const Gp right = e.inRegister(operands.right, rcx);
  isSigned ? e.as.imul(right) : e.as.mul(right);
  e.as.jo(wide);
  if (isSigned) {
    // The high half of a signed product with the reciprocal is one too low for a negative dividend.
    constexpr unsigned kBits = std::bit_width(kFix64One - 1);
    e.as.mov(rcx, rax);
    e.as.mov(rdx, static_cast<Word>((UInt128{1} << (63 + kBits)) / kFix64One) + 1);
    e.as.imul(rdx);
    e.as.add(rdx, rcx);
    e.as.sar(rdx, kBits - 1);
    e.as.sar(rcx, 63);
    e.as.sub(rdx, rcx);
  } else {
    e.as.test(rax, rax);
    e.as.js(wide);
    divideByReciprocal(e, kFix64One);
  }
  e.as.bind(done);
  e.give(rdx);
}

void fixedPointArithmetic(Emitter& e) {
  const Operands operands(e);
  const bool isSigned = isSignedNumber(operands.detail.kind);
  if (operands.operation == Arithmetic::Multiply) return multiplyFixedPoint(e, operands, isSigned);
  e.move(r11, operands.right);
  e.move(rax, operands.left);
  if (operands.operation == Arithmetic::Divide) {
    e.as.mov(ecx, kFix64One);
    isSigned ? e.as.imul(rcx) : e.as.mul(rcx);
    divideWide(e, isSigned, e.slow());
    return e.give(rax);
  }
  // A remainder aborts if the quotient would; see `tryCalculate`.
  e.as.mov(rdx, rax);
  if (isSigned) {
    e.as.or_(rdx, r11);
    e.as.js(e.slow());
    e.as.mov(rdx, rax);
  }
  e.as.shr(rdx, 36);
  e.as.cmp(rdx, r11);
  e.as.jae(e.slow());
  e.as.xor_(edx, edx);
  e.as.div(r11);
  e.give(rdx);
}

void rawArithmetic(Emitter& e) {
  using enum Arithmetic;
  const Operands operands(e);
  const TypeKind kind = operands.detail.kind;
  switch (operands.operation) {
    case Add:
    case Subtract:
    case Multiply: return addOrMultiplyRaw(e, operands);
    case Divide:
    case Remainder:
      divide(e, operands, isSignedNumber(kind));
      return e.give(operands.operation == Divide ? rax : rdx);
    case ShiftLeft:
    case ShiftRight: {
      const Operand amount = shiftAmount(e, operands.right, 0);
      const Gp result = e.resultRegister(rax);
      e.move(result, operands.left);
      e.emit(operands.operation == ShiftLeft ? Id::kIdShl
             : isSignedNumber(kind)          ? Id::kIdSar
                                             : Id::kIdShr,
             result, amount);
      if (operands.operation == ShiftLeft) narrow(e, kind, result, result);
      return e.give(result);
    }
    default: return e.give(combine(e, operands, false));
  }
}

// Division by a constant.

/// Runs `onMagnitude`, which goes from a dividend that is not negative to a result in rdx, for either sign.
void withEitherSign(Emitter& e, const std::function<void(const Gp&)>& onMagnitude) {
  const auto domain = e.node().choice<op::Domain>();
  if (domain == op::Domain::Tagged) e.requireSmall(e.step().b);
  const Gp dividend = e.inRegister(e.step().b, rcx);
  const Label done = e.as.newLabel();
  if (domain != op::Domain::Unsigned) {
    e.as.test(dividend, dividend);
    e.as.js(e.outOfLine([&e, onMagnitude, dividend, done, slow = e.slow()] {
      e.move(rcx, dividend);
      e.as.neg(rcx);
      e.as.jo(slow);
      onMagnitude(rcx);
      e.as.neg(rdx);
      e.as.jmp(done);
    }));
  }
  onMagnitude(dividend);
  e.as.bind(done);
  e.give(rdx);
}

/// As `divideByReciprocal`, for a dividend that may have all 64 bits.
void divideFullWidth(Emitter& e, const Gp& dividend, uint64_t divisor) {
  const auto bits = static_cast<unsigned>(std::bit_width(divisor - 1));
  e.as.mov(rdx, static_cast<Word>((((UInt128{1} << bits) - divisor) << 64) / divisor) + 1);
  e.as.mul(rdx);
  e.as.mov(rax, dividend);
  e.as.sub(rax, rdx);
  e.as.shr(rax, 1);
  e.as.add(rdx, rax);
  if (bits > 1) e.as.shr(rdx, bits - 1);
}

void divideByConstant(Emitter& e) {
  const Detail detail = Detail::of(e.step());
  const bool isTagged = isTaggedNumber(detail.kind);
  const uint64_t divisor = uint64_t{e.step().c} << (isTagged ? 1 : 0);
  withEitherSign(e, [&e, detail, isTagged, divisor](const Gp& dividend) {
    const bool isPowerOfTwo = std::has_single_bit(divisor);
    e.move(isPowerOfTwo ? rdx : rax, dividend);
    if (isPowerOfTwo) {
      e.as.shr(rdx, std::countr_zero(divisor));
    } else if (!isTagged && rawMaximum(detail.kind) > INT64_MAX) {
      divideFullWidth(e, dividend, divisor);
    } else {
      divideByReciprocal(e, divisor);
    }
    if (detail.operation == Arithmetic::Remainder) {
      e.emit(Id::kIdImul, rdx, e.constant(0 - divisor, rax));
      e.as.add(rdx, dividend);
    } else if (isTagged) {
      e.as.add(rdx, rdx);
    }
  });
}

void remainderByMask(Emitter& e) {
  withEitherSign(e, [&e, mask = e.step().word](const Gp& dividend) {
    e.move(rdx, dividend);
    e.emit(Id::kIdAnd, rdx, e.constant(mask, rax));
  });
}

// Conversions.

/// The operand in rax, without its tag.
void loadUntagged(Emitter& e) {
  const bool isTagged = isTaggedNumber(static_cast<TypeKind>(e.step().c));
  if (isTagged) e.requireSmall(e.step().b);
  e.move(rax, e.at(e.step().b));
  if (isTagged) e.as.sar(rax, 1);
}

/// Requires a number that is not negative, and at most the step's bound.
void requireWithinBound(Emitter& e, const Gp& number) {
  e.emit(Id::kIdCmp, number, e.constant(e.step().word, rcx));
  e.as.ja(e.slow());
}

void convertInteger(Emitter& e) {
  const auto from = static_cast<TypeKind>(e.step().c);
  const auto to = static_cast<TypeKind>(e.step().d);
  loadUntagged(e);
  const bool mayBeNegative = isSignedNumber(from);
  const bool isAlwaysHeld =
      isRawNumber(from) && rawMaximum(from) <= e.step().word && (!mayBeNegative || isSignedNumber(to));
  if (isAlwaysHeld || (isTaggedNumber(from) && isTaggedNumber(to) && isSignedNumber(to))) {
    // There is nothing to test.
  } else if (mayBeNegative && isSignedNumber(to)) {
    // The range is from one below the bound's negation up to the bound.
    e.as.mov(rdx, rax);
    e.as.sar(rdx, 63);
    e.as.xor_(rdx, rax);
    requireWithinBound(e, rdx);
  } else {
    requireWithinBound(e, rax);
  }
  if (isTaggedNumber(to)) e.as.add(rax, rax);
  e.give(rax);
}

void convertWrapping(Emitter& e) {
  loadUntagged(e);
  const Gp result = e.resultRegister(rax);
  narrow(e, static_cast<TypeKind>(e.step().d), result, rax);
  e.give(result);
}

void convertToFixedPoint(Emitter& e) {
  loadUntagged(e);
  requireWithinBound(e, rax);
  e.as.imul(rax, rax, kFix64One);
  e.give(rax);
}

void convertFromFixedPoint(Emitter& e) {
  e.move(rax, e.at(e.step().b));
  e.as.test(rax, rax);
  e.as.js(e.slow());
  divideByReciprocal(e, kFix64One);
  requireWithinBound(e, rdx);
  if (e.node().flag(0)) e.as.add(rdx, rdx);
  e.give(rdx);
}

void negate(Emitter& e) {
  if (e.node().flag(0)) e.requireSmall(e.step().b);
  e.move(rax, e.at(e.step().b));
  e.emit(Id::kIdCmp, rax, e.constant(e.step().word, rcx));
  e.as.je(e.slow());
  e.as.neg(rax);
  e.give(rax);
}

Rule ruleForArithmetic(const Node& node) {
  const auto kind = node.choice<TypeKind>();
  if (kind == TypeKind::Invalid) return {};
  if (kind == TypeKind::Int) return {taggedArithmetic};
  // The addition of fixed-point numbers has the handler of the integers.
  const bool isAdditive = withoutSaturation(node.choice<Arithmetic>(1)) <= Arithmetic::Subtract;
  return isFixedPointNumber(kind) && !isAdditive ? Rule{fixedPointArithmetic, true} : Rule{rawArithmetic};
}

}  // namespace

Rule ruleForNumbers(const Node& node) {
  switch (node.kind()) {
    case StepKind::Arithmetic: return ruleForArithmetic(node);
    case StepKind::DivideByConstant: return {divideByConstant};
    case StepKind::RemainderByMask: return {remainderByMask};
    case StepKind::ConvertNumber:
      return {node.choice<TypeKind>() != TypeKind::Invalid ? convertInteger : nullptr};
    case StepKind::ConvertWrapping: return {convertWrapping};
    case StepKind::ConvertToFixedPoint: return {convertToFixedPoint};
    case StepKind::ConvertFromFixedPoint: return {convertFromFixedPoint};
    case StepKind::Negate: return {negate};
    default: return {};
  }
}

}  // namespace cvm::native::x64
