// Making and ending composites; enums, attachments and contracts.
#pragma once

#include <bit>

#include "vm/interpreter/values.h"

namespace cvm::op {

// `type` is that of the composite or attachment.
Flow newStruct(Cursor& x);
Flow newResource(Cursor& x);
Flow getAttachment(Cursor& x);
Flow detach(Cursor& x);

Flow requireVacant(Cursor& x);
Flow attach(Cursor& x);
Flow emit(Cursor& x);

/// Destroys the resource in `b`.
struct Destroy {
  CVM_INLINE static Flow fast(Cursor& x) {
    return needsCare(x.b()) || x.vm.hasDestroyEvents ? Flow::General : Flow::Next;
  }
  static Flow general(Cursor& x);
};

/// `pointer` is the enum's class, whose cases have been made.
template <Counting kCounting>
struct EnumCase {
  CVM_INLINE static Flow fast(Cursor& x) {
    const std::vector<Word>& cases = static_cast<const CompositeClass*>(x.pc->pointer)->cases;
    const Word index = std::rotr(x.b(), 1);
    return x.give(index < cases.size() ? counted<kCounting>(cases[index]) : kNil);
  }
};

Flow loadContract(Cursor& x);

/// `pointer` is the contract's class.
template <Counting kCounting>
struct GetContract {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word reference = static_cast<const CompositeClass*>(x.pc->pointer)->contract;
    return reference != kAbsent ? x.give(counted<kCounting>(reference)) : Flow::General;
  }
  static constexpr auto general = loadContract;
};

}  // namespace cvm::op
