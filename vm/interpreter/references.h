// Making and following references.
#pragma once

#include "runtime/ownership.h"
#include "vm/interpreter/dispatch.h"

namespace cvm::op {

/// The second input, if there is one, is the parent. `c` is set if the reference is implicit.
Flow borrow(Cursor& x);
Flow dereference(Cursor& x);
Flow getBase(Cursor& x);
Flow beginIteration(Cursor& x);
Flow guardIteration(Cursor& x);

/// A reference to the composite, array or dictionary in `b`, whose parent is in `c`.
template <bool kHasParent>
struct BorrowContainer {
  CVM_INLINE static Flow fast(Cursor& x) {
    Reference* anchor = toObject<Container>(x.b())->anchor;
    if (anchor == nullptr) return Flow::General;
    ++anchor->count;
    return x.give(toWord(anchor));
  }
  static Flow general(Cursor& x) {
    return x.give(
        makeReference(x.runtime(), x.b(), kHasParent ? toObject<Reference>(x.c()) : nullptr).take());
  }
};

/// For a referent that is boxed.
template <From kFrom, Counting kCounting>
struct Dereference {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word target = toObject<Reference>(x.operand<kFrom>(x.pc->b))->target;
    return target != kAbsent ? x.give(counted<kCounting>(target)) : Flow::General;
  }
  static constexpr auto general = dereference;
};

}  // namespace cvm::op
