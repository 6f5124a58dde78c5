// Making and following references.
#pragma once

#include "runtime/ownership.h"
#include "vm/interpreter/dispatch.h"

namespace cvm::op {

Flow borrow(Cursor& x, bool isImplicit);

/// A reference to the value in `b`. With `kHasParent`, `c` is a reference to its container. `kIsImplicit`
/// lets the value be a reference already.
template <bool kHasParent, bool kIsImplicit = false>
struct Borrow : Is<StepKind::Borrow, kWithSite, kHasParent, kIsImplicit> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word word = x.b();
    // Only a container has an anchor, and any other object with this flag is a Some or a dead reference.
    if (!needsCare(word) || !toObject(word)->isContainer()) return Flow::General;
    Reference* anchor = toObject<Container>(word)->anchor;
    if (kHasParent && anchor->parent != toObject<Reference>(x.c())) return Flow::General;
    ++anchor->count;
    return x.give(toWord(anchor));
  }
  static Flow general(Cursor& x) { return borrow(x, kIsImplicit); }
};

Flow dereference(Cursor& x);

/// `kConverts` says that the referent is a scalar or an optional, and so is not the word that the reference
/// holds.
template <From kFrom, Counting kCounting, bool kConverts = false>
struct Dereference
    : Is<StepKind::Dereference, Fields{Result, First, Unused, SiteIndex}, kFrom, kCounting, kConverts> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word target = toObject<Reference>(x.operand<kFrom>(x.pc->b))->target;
    return !kConverts && target != kAbsent ? x.give(counted<kCounting>(target)) : Flow::General;
  }
  static constexpr auto general = dereference;
};

/// `type` is the last type of a base that was found to suit the result.
struct GetBase : Is<StepKind::GetBase, kWithSite> {
  CVM_INLINE static Flow fast(Cursor& x) {
    Reference* base = toObject<Reference>(x.b())->parent;
    if (base == nullptr || toObject(base->target)->type != x.pc->type) return Flow::General;
    ++base->count;
    return x.give(toWord(base));
  }
  static Flow general(Cursor& x);
};

struct BeginIteration : Plain<StepKind::BeginIteration> {
  static Flow general(Cursor& x);
};

struct GuardIteration : Plain<StepKind::GuardIteration> {
  CVM_INLINE static Flow fast(Cursor& x) { return needsCare(x.b()) ? Flow::General : x.give(kNil); }
  static Flow general(Cursor& x);
};

}  // namespace cvm::op
