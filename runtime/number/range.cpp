// The bounds of each type, and what happens beyond them.
#include "runtime/number/range.h"

#include "runtime/abort.h"
#include "runtime/number/arithmetic.h"

namespace cvm {
namespace limbs {

View boundOf(Fixed& out, TypeKind kind, Fit side) {
  const NumberTraits traits = traitsOf(kind);
  const Limb one = 1;
  if (side == Fit::Above)
    return wrap(out.data(), {&one, 1, true}, traits.bits - (traits.isSigned ? 1 : 0), false);
  return traits.isSigned ? shiftLeft(out.data(), {&one, 1, true}, traits.bits - 1) : View{out.data()};
}

Word wrapToNumber(Runtime& runtime, TypeKind kind, View value) {
  Fixed out;
  return toNumber(runtime, kind, wrap(out.data(), value, bitsOf(kind), isSignedNumber(kind)));
}

void raiseOutOfRange(TypeKind kind, Fit side) {
  const std::string name(primitive(kind)->id);
  if (side == Fit::Above) raise(AbortCode::Overflow, "the result is too large for `" + name + "`");
  raise(AbortCode::Underflow, "the result is less than `" + name + ".min`");
}

Word settleOutOfRange(Runtime& runtime, TypeKind kind, View value, Fit side, bool saturates) {
  Fixed bound;
  if (saturates) return toNumber(runtime, kind, boundOf(bound, kind, side));
  if (!isWordNumber(kind)) raiseOutOfRange(kind, side);
  return wrapToNumber(runtime, kind, value);
}

}  // namespace limbs

Word minimumOf(Runtime& runtime, TypeKind kind) {
  limbs::Fixed bound;
  return limbs::toNumber(runtime, kind, limbs::boundOf(bound, kind, Fit::Below));
}

Word maximumOf(Runtime& runtime, TypeKind kind) {
  limbs::Fixed bound;
  return limbs::toNumber(runtime, kind, limbs::boundOf(bound, kind, Fit::Above));
}

}  // namespace cvm
