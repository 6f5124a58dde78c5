// Moves a value between the forms of word.h. None of this copies a container or checks a type.
#pragma once

#include <initializer_list>

#include "runtime/runtime.h"

namespace cvm {

/// Whether words of this type are in any form, and so may be nil or a Some though it is not optional.
inline bool isTopType(const Type* type) {
  return type->is(TypeKind::AnyStruct) || type->is(TypeKind::AnyResource) || type->is(TypeKind::Any) ||
         type->is(TypeKind::Storable);
}

/// A record that takes over the counts of `slots`.
Value makeRecord(Runtime& runtime, ObjectKind kind, const Type* type, std::initializer_list<Value> slots);
/// `payload` is in any form.
Value makeSome(Runtime& runtime, Value payload);

Value boxWideScalar(Runtime& runtime, TypeKind kind, Word word);

/// Boxes a raw or tagged word of the given kind.
inline Value boxScalar(Runtime& runtime, TypeKind kind, Word word) {
  if (kind == TypeKind::Int) return Value::share(word);
  const bool isRaw = formOf(kind) == Form::Raw;
  const int64_t payload = isRaw ? static_cast<int64_t>(word) : smallValue(word);
  if ((isRaw || isSmall(word)) && fitsImmediate(payload)) return Value::adopt(makeImmediate(kind, payload));
  return boxWideScalar(runtime, kind, word);
}

inline Word unboxRaw(Word boxed) {
  return isImmediate(boxed) ? static_cast<Word>(immediatePayload(boxed)) : toObject<RawBox>(boxed)->bits;
}

inline Word unboxTagged(Word boxed) {
  if (isImmediate(boxed)) return makeSmall(immediatePayload(boxed));
  return isObjectOf(boxed, ObjectKind::TaggedBox) ? (*toObject<Record>(boxed))[0] : boxed;
}

/// The kind of a boxed word's run-time type: `Optional` for nil and Some.
TypeKind kindOf(Word boxed);

/// The raw or tagged word of a boxed value of the given kind, borrowed from it.
inline Word unboxScalar(Word boxed, TypeKind kind) {
  return formOf(kind) == Form::Raw ? unboxRaw(boxed) : unboxTagged(boxed);
}

/// Whether a value of this type is another word as an optional than it is alone.
inline bool isRawPayload(const Type* type) {
  return type->form == Form::Raw && !type->is(TypeKind::Optional);
}

/// A word of static type `type`, boxed, but with no Somes for the levels of `?` in that type.
Value boxPayload(Runtime& runtime, Word word, const Type* type);

/// A word of static type `type`, in any form.
Value box(Runtime& runtime, Word word, const Type* type);
/// What a `type?` holds. It may be nil only if `type` is optional too.
inline Word payloadOf(const Runtime& runtime, Word optional, const Type* type) {
  if (isRawPayload(type)) return runtime.escapes.unwrap(optional);
  return optional == kPresentNil && isTopType(type) ? kNil : optional;
}

/// The same, in any form.
inline Value boxPresent(Runtime& runtime, Word optional, const Type* type) {
  return optional == kNil ? Value::nil() : box(runtime, payloadOf(runtime, optional, type), type);
}

/// A word in any form, in the form of `type`, which it must be an instance of. A value that is not optional
/// will do for an optional. The result is borrowed from the argument.
Word unbox(Runtime& runtime, Word any, const Type* type);
/// A word of `type` as a `type?` that is present.
inline Word optionalOf(Runtime& runtime, Word word, const Type* type) {
  if (isRawPayload(type)) return runtime.escapes.wrap(runtime.heap, word);
  return word == kNil && isTopType(type) ? kPresentNil : word;
}

inline Word unboxAsOptional(Runtime& runtime, Word any, const Type* type) {
  return optionalOf(runtime, unbox(runtime, any, type), type);
}

/// The word inside every Some.
inline Word withoutSomes(Word any) {
  while (isObjectOf(any, ObjectKind::Some)) any = (*toObject<Record>(any))[0];
  return any != kPresentNil ? any : kNil;
}

/// Whether every value of `from` is the same word as a value of `to`, one of its supertypes.
bool haveSameForm(const Type* from, const Type* to);

/// Whether `type` and all of its subtypes hold their values in the same form.
bool hasFixedForm(const Type* type);

}  // namespace cvm
