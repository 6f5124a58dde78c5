// The general code for arithmetic, which hands big numbers and errors to the runtime.
#include "vm/interpreter/numbers.h"

#include "runtime/number/arithmetic.h"
#include "vm/interpreter/branches.h"

namespace cvm {
namespace {

using Detail = op::ArithmeticDetail;

Word rightOperand(const Cursor& x, Detail detail) {
  const bool isTagged = isTaggedNumber(detail.kind);
  if ((detail.flags & Detail::kImmediateRight) != 0) return x.operand<From::Immediate>(x.pc->c);
  if ((detail.flags & Detail::kDivisorRight) != 0) return isTagged ? makeSmall(x.pc->c) : x.pc->c;
  if ((detail.flags & Detail::kMaskRight) != 0) return x.pc->word + 1;
  return x.c();
}

}  // namespace

Flow op::calculate(Cursor& x) {
  const Detail detail = Detail::of(*x.pc);
  const Word left = x.b();
  const Word right = rightOperand(x, detail);
  const bool isReusable =
      (detail.flags & Detail::kDeadLeft) != 0 && !isSmall(left) && left == x.vm.newestBigInt;
  const Word result = isReusable ? calculateInPlace(x.runtime(), detail.operation, left, right)
                                 : cvm::calculate(x.runtime(), detail.operation, detail.kind, left, right);
  x.vm.newestBigInt = result;
  x.give(result);
  return x.sweep();
}

int op::compareTagged(Runtime& runtime, Word left, Word right) {
  if (left == kNil || right == kNil) return left != right ? 1 : 0;
  if (!isSmall(left) && !isSmall(right))
    runtime.meter.chargeBytes(std::abs(toObject<BigInt>(right)->size) * sizeof(Word));
  return compareIntegers(left, right);
}

Flow op::negate(Cursor& x) {
  x.give(cvm::negate(x.runtime(), static_cast<TypeKind>(x.pc->d), x.b()));
  return x.sweep();
}

Flow op::convertNumber(Cursor& x) {
  x.give(
      cvm::convertNumber(x.runtime(), x.b(), static_cast<TypeKind>(x.pc->c), static_cast<TypeKind>(x.pc->d)));
  return x.sweep();
}

}  // namespace cvm
