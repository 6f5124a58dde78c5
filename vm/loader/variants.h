// From choices that are made at load time to the template that was compiled for them.
//
//   withCounting(counting, [](auto kCounting) { return actionOf<op::Transfer<kCounting>>(); })
//
// instantiates the lambda for each value, and calls the one that `counting` names.
#pragma once

#include "vm/step.h"

namespace cvm {

/// Calls `use` with `value` as a constant. The last of the constants stands for any value that is not listed.
template <auto kFirst, auto... kRest, class Use>
Action withConstant(decltype(kFirst) value, Use use) {
  if constexpr (sizeof...(kRest) > 0) {
    if (value != kFirst) return withConstant<kRest...>(value, use);
  }
  return use(std::integral_constant<decltype(kFirst), kFirst>());
}

template <class Use>
Action withCounting(Counting counting, Use use) {
  return withConstant<Counting::None, Counting::Retain>(counting, use);
}

template <class Use>
Action withFlag(bool flag, Use use) {
  return withConstant<false, true>(flag, use);
}

/// For an operand that cannot be an immediate.
template <class Use>
Action withSource(From source, Use use) {
  return withConstant<From::Accumulator, From::Slot>(source, use);
}

/// For two operands, of which at most one is the accumulator and only the right may be an immediate.
template <class Use>
Action withSources(From left, From right, Use use) {
  using Slot = std::integral_constant<From, From::Slot>;
  if (left == From::Slot && right == From::Accumulator)
    return use(Slot(), std::integral_constant<From, From::Accumulator>());
  return withSource(left, [&](auto kLeft) {
    return right == From::Immediate ? use(kLeft, std::integral_constant<From, From::Immediate>())
                                    : use(kLeft, Slot());
  });
}

}  // namespace cvm
