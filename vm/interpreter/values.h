// Moving, copying and converting values of any type.
#pragma once

#include "runtime/boxing.h"
#include "runtime/ownership.h"
#include "vm/interpreter/dispatch.h"

namespace cvm {

/// Converts a word to one of its supertypes, in any form.
Value widen(Runtime& runtime, Word word, const Type* from, const Type* to);

namespace op {

/// Leaves the accumulator alone, so that the loader can drop the step without changing others.
template <Counting kCounting>
struct Constant : Is<StepKind::Constant, Fields{Written, Unused, Unused, Unused, Literal}, kCounting> {
  CVM_INLINE static Flow fast(Cursor& x) {
    x.a() = counted<kCounting>(x.pc->word);
    return Flow::Next;
  }
};

template <From kFrom, Counting kCounting>
struct Move : Is<StepKind::Move, kUnary, kFrom, kCounting> {
  CVM_INLINE static Flow fast(Cursor& x) { return x.give(counted<kCounting>(x.operand<kFrom>(x.pc->b))); }
};

struct Release : Is<StepKind::Release, Fields{Input}> {
  CVM_INLINE static Flow fast(Cursor& x) { return x.drop(x.a()); }
};

/// Without `Counting::Retain` it is handed the operand's count.
template <Counting kCounting>
struct Transfer : Is<StepKind::Transfer, kUnary, kCounting> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word word = x.b();
    return needsCare(word) ? Flow::General : x.give(counted<kCounting>(word));
  }
  static Flow general(Cursor& x) {
    const Word word = x.b();
    x.give(transferWithCare(x.runtime(), word).take());
    return kCounting == Counting::None ? x.drop(word) : Flow::Next;
  }
};

/// For a resource or a reference, whose result is the same word and so can be borrowed.
struct TransferInPlace : Is<StepKind::Transfer, kUnary, true> {
  CVM_INLINE static Flow fast(Cursor& x) { return needsCare(x.b()) ? Flow::General : x.give(x.b()); }
  static Flow general(Cursor& x) { return x.give(transferWithCare(x.runtime(), x.b()).word()); }
};

struct Unique : Is<StepKind::Unique, Fields{Written}> {
  CVM_INLINE static Flow fast(Cursor& x) { return isPlainlyUnique(x.a()) ? Flow::Next : Flow::General; }
  static Flow general(Cursor& x);
};

struct Clone : Plain<StepKind::Clone> {
  static Flow general(Cursor& x);
};

struct Convert : Plain<StepKind::Convert> {
  static Flow general(Cursor& x);
};

/// Boxes a scalar that is not optional; the last field is the immediate of its kind with no payload.
template <Form kForm>
struct Box : Is<StepKind::Box, Fields{Result, Input, Unused, SiteIndex, Literal}, kForm> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word word = x.b();
    const int64_t payload = kForm == Form::Raw ? static_cast<int64_t>(word) : smallValue(word);
    if ((kForm == Form::Tagged && !isSmall(word)) || !fitsImmediate(payload)) return Flow::General;
    return x.give(static_cast<Word>(payload) << kPayloadShift | x.pc->word);
  }
  static constexpr auto general = Convert::general;
};

/// Makes an optional of a raw word.
template <From kFrom>
struct WrapRaw : Is<StepKind::WrapRaw, kUnary, kFrom> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word optional = x.operand<kFrom>(x.pc->b) ^ kScramble;
    return isReserved(optional) ? Flow::General : x.give(optional);
  }
  static Flow general(Cursor& x) { return x.give(x.runtime().escapes.wrap(x.runtime().heap, x.b())); }
};

/// Makes an optional of a top type. A conversion takes an optional that is in the operand for the result,
/// where wrapping adds a level.
template <bool kIsConversion>
struct WrapAny : Is<StepKind::Wrap, kWithSite, kIsConversion> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word word = x.b();
    if (word == kNil) return x.give(kIsConversion ? kNil : kPresentNil);
    return kIsConversion && isObjectOf(word, ObjectKind::Some) ? Flow::General : x.give(retain(word));
  }
  static constexpr auto general = Convert::general;
};

/// For an optional that is nil, or whose raw payload is an escape.
Flow unwrapRarely(Cursor& x);

/// How a payload follows from its optional.
enum class Payload : uint8_t { Same, Raw, Any };

template <Payload kPayload, From kFrom, Counting kCounting>
struct Unwrap : Is<StepKind::Unwrap, kUnary, kPayload, kFrom, kCounting> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Word word = x.operand<kFrom>(x.pc->b);
    if constexpr (kPayload == Payload::Raw)
      return isReserved(word) ? Flow::General : x.give(word ^ kScramble);
    if (word == kNil) return Flow::General;
    return x.give(kPayload == Payload::Any && word == kPresentNil ? kNil : counted<kCounting>(word));
  }
  static constexpr auto general = unwrapRarely;
};

/// Aborts with the message in `b`. The last field is the reason.
struct Fail : Is<StepKind::Fail, Fields{Unused, Input, Unused, SiteIndex, Literal}> {
  [[noreturn]] static Flow general(Cursor& x);
};

}  // namespace op
}  // namespace cvm
