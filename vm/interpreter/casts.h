// Casts, `getType` and `isInstance`. What they give depends only on a run-time type, and a site nearly always
// sees the same few, so each remembers its answers.
#pragma once

#include "runtime/reference.h"
#include "vm/interpreter/values.h"

namespace cvm {

/// The run-time type of a boxed word that carries it. Null for nil, a Some and a reference.
CVM_INLINE const Type* carriedType(Word word) {
  if (isObject(word)) [[likely]]
    return toObject(word)->kind != ObjectKind::Reference ? toObject(word)->type : nullptr;
  if (isSmall(word)) return primitive(TypeKind::Int);
  const TypeKind kind = immediateKind(word);
  return kind != TypeKind::Never && kind != TypeKind::Invalid ? primitive(kind) : nullptr;
}

namespace op {

/// How the result of a cast that succeeds follows from its boxed operand.
enum class Casting : uint8_t {
  Same,
  SameReference,  // The operand is a reference or nil, and it is the type of its target that decides.
  ToRaw,
  ToTagged,
  ToUncounted,  // The same word, for a register that does not count it.
  Uncached,     // Always by general code.
};

/// Remembers the answer in the InlineCache<bool> at the last field, if the fast path would give the same.
Flow castAndRemember(Cursor& x, bool isForced, Casting casting);

/// The result of a cast is never borrowed. Without `Counting::Retain`, it has the operand's count or needs
/// none.
template <Casting kCasting, bool kIsForced, Counting kCounting>
struct Cast : Is<StepKind::TryCast, Fields{Result, Input, Unused, SiteIndex, Pointer}, kCasting, kIsForced,
                 kCounting> {
  static constexpr bool kTakesCount = kCasting <= Casting::SameReference && kCounting == Counting::None;

  CVM_INLINE static Flow fast(Cursor& x) {
    const Word word = x.b();
    if (kCasting == Casting::Uncached || (kCasting == Casting::SameReference && word == kNil))
      return Flow::General;
    const Word subject = kCasting == Casting::SameReference ? toObject<Reference>(word)->target : word;
    const bool* holds = x.cache<bool>().find(carriedType(subject));
    if (holds == nullptr) return Flow::General;
    if (!kIsForced && !*holds) {
      x.give(kNil);
      return kTakesCount ? x.drop(word) : Flow::Next;
    }
    if constexpr (kCasting == Casting::ToTagged) return x.give(unboxTagged(word));
    if constexpr (kCasting != Casting::ToRaw) return x.give(counted<kCounting>(word));
    if (kIsForced) return x.give(unboxRaw(word));
    const Word optional = unboxRaw(word) ^ kScramble;
    return isReserved(optional) ? Flow::General : x.give(optional);
  }
  static Flow general(Cursor& x) {
    const Word word = x.b();
    castAndRemember(x, kIsForced, kCasting);
    return kTakesCount ? x.drop(word) : Flow::Next;
  }
};

Flow getType(Cursor& x);
Flow isInstance(Cursor& x);

/// `kIsInAnyForm` says that the operand is boxed and not optional.
template <bool kIsInAnyForm>
struct GetType : Is<StepKind::GetType, kWithSite, kIsInAnyForm> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const Type* type = kIsInAnyForm ? carriedType(x.b()) : nullptr;
    return type != nullptr ? x.give(boxType(type)) : Flow::General;
  }
  static constexpr auto general = getType;
};

/// The last field is an InlineCache<InstanceTest>.
template <bool kIsInAnyForm>
struct IsInstance : Is<StepKind::IsInstance, Fields{Result, Input, Input, SiteIndex, Pointer}, kIsInAnyForm> {
  CVM_INLINE static Flow fast(Cursor& x) {
    const InstanceTest* known = kIsInAnyForm ? x.cache<InstanceTest>().find(carriedType(x.b())) : nullptr;
    return known != nullptr && known->against == x.c() ? x.give(known->holds ? 1 : 0) : Flow::General;
  }
  static constexpr auto general = isInstance;
};

}  // namespace op
}  // namespace cvm
