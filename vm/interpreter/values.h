// Moving, copying, converting and testing values of any type.
#pragma once

#include "runtime/boxing.h"
#include "runtime/ownership.h"
#include "vm/interpreter/dispatch.h"

namespace cvm {

/// Converts a word to one of its supertypes, in any form.
Value widen(Runtime& runtime, Word word, const Type* from, const Type* to);

CVM_INLINE bool needsCare(Word word) {
  return isObject(word) && (toObject(word)->flags & Object::kTransferWithCare) != 0;
}

/// Whether the word can be written in place as it is. `makeUnique` decides the other cases.
CVM_INLINE bool isPlainlyUnique(Word word) {
  if (!isObject(word)) return true;
  const Object* object = toObject(word);
  return (object->flags & Object::kTransferWithCare) == 0 ? object->count == 1 : object->isContainer();
}

namespace op {

/// a = word. Leaves the accumulator alone, so that the loader can drop the step without changing others.
struct Constant {
  CVM_INLINE static Flow fast(Cursor& x) {
    x.a() = x.pc->word;
    return Flow::Next;
  }
};

template <From kFrom, Counting kCounting>
struct Move {
  CVM_INLINE static Flow fast(Cursor& x) { return x.give(counted<kCounting>(x.operand<kFrom>(x.pc->b))); }
};

struct Release {
  CVM_INLINE static Flow fast(Cursor& x) { return x.drop(x.a()); }
};

template <Counting kCounting>
struct Transfer {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word word = x.b();
    if (needsCare(word)) return Flow::General;
    return x.give(counted<kCounting>(word));
  }
  static Flow general(Cursor& x) {
    const Word word = x.b();
    x.give(transfer(x.runtime(), word).take());
    return kCounting == Counting::None ? x.drop(word) : Flow::Next;
  }
};

/// Makes the register `a` unique. Leaves the accumulator alone.
struct Unique {
  CVM_INLINE static Flow fast(Cursor& x) { return isPlainlyUnique(x.a()) ? Flow::Next : Flow::General; }
  static Flow general(Cursor& x);
};

Flow clone(Cursor& x);
Flow convert(Cursor& x);

/// Boxes a scalar; `word` is the immediate of its kind with no payload.
template <Form kForm>
struct BoxScalar {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word word = x.b();
    const int64_t payload = kForm == Form::Raw ? static_cast<int64_t>(word) : smallValue(word);
    if ((kForm == Form::Tagged && !isSmall(word)) || !fitsImmediate(payload)) return Flow::General;
    return x.give(static_cast<Word>(payload) << kPayloadShift | x.pc->word);
  }
  static constexpr auto general = convert;
};

[[noreturn]] Flow raiseForcedNil(Cursor& x);

/// Unwraps an optional to a register of `kForm`. `Form::Boxed` also serves for an `Int`.
template <From kFrom, Form kForm, Counting kCounting>
struct Unwrap {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word word = x.operand<kFrom>(x.pc->b);
    if (word == kNil) return Flow::General;
    if constexpr (kForm == Form::Raw) return x.give(unboxRaw(word));
    if constexpr (kForm == Form::Tagged) return x.give(unboxTagged(word));
    return x.give(counted<kCounting>(word));
  }
  static constexpr auto general = raiseForcedNil;
};

Flow tryCast(Cursor& x);
Flow forceCast(Cursor& x);

/// A cast of a boxed word to the composite `type`.
template <Flow (*kGeneral)(Cursor&)>
struct CastToComposite {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word word = x.b();
    if (!isObjectOf(word, ObjectKind::Composite) || toObject(word)->type != x.pc->type) return Flow::General;
    return x.give(retain(word));
  }
  static constexpr auto general = kGeneral;
};

Flow getType(Cursor& x);
Flow isInstance(Cursor& x);

/// For an operand that is boxed and not optional.
struct GetType {
  CVM_INLINE static Flow fast(Cursor& x) {
    return isObjectOf(x.b(), ObjectKind::Composite) ? x.give(boxType(toObject(x.b())->type)) : Flow::General;
  }
  static constexpr auto general = getType;
};

/// Likewise.
struct IsInstance {
  CVM_INLINE static Flow fast(Cursor& x) {
    return isObjectOf(x.b(), ObjectKind::Composite) && boxType(toObject(x.b())->type) == x.c()
               ? x.give(1)
               : Flow::General;
  }
  static constexpr auto general = isInstance;
};

/// Aborts for the reason `word`.
[[noreturn]] Flow fail(Cursor& x);

}  // namespace op
}  // namespace cvm
