// Every value is one 64-bit word, read according to the `Form` of its static type.
//
//   Raw     the bits of a number up to 64 bits wide, a Bool (0 or 1) or an Address.
//   Tagged  `Int`, `UInt` and the 128- and 256-bit numbers: a small integer, or a BigInt if it does not fit.
//   Boxed   everything else. The word describes itself:
//
//             vvvvvvvv...vvvvvvv0   a small Int
//             pppppppp...pppppp01   an Object
//             vvvv...vvvvkkkkkk11   an immediate: a TypeKind and a signed 56-bit payload
//
// An optional of any depth has the form of its payload, and nil is `kNil` in all three. A tagged or boxed
// payload is its own word. A raw one is scrambled, to keep it clear of `kNil`: see raw_optional.h.
//
// The depth of an optional is known from the static type. Only where that is `AnyStruct` or `AnyResource` is
// a present optional wrapped in a Some record. A word of such a type is said to be in "any form".
#pragma once

#include <cstdint>

#include "runtime/type.h"

namespace cvm {

using Word = uint64_t;

constexpr int64_t kSmallMax = INT64_MAX / 2;
constexpr int64_t kSmallMin = INT64_MIN / 2;

constexpr bool isSmall(Word word) { return (word & 1) == 0; }
constexpr bool fitsSmall(int64_t value) { return value >= kSmallMin && value <= kSmallMax; }
constexpr Word makeSmall(int64_t value) { return static_cast<Word>(value) << 1; }
constexpr int64_t smallValue(Word word) { return static_cast<int64_t>(word) >> 1; }

constexpr bool isObject(Word word) { return ((word - 1) & 3) == 0; }

constexpr unsigned kPayloadShift = 8;
static_assert(kPrimitiveCount <= 64, "an immediate has six bits for its kind");

constexpr bool isImmediate(Word word) { return (word & 3) == 3; }
constexpr TypeKind immediateKind(Word word) { return static_cast<TypeKind>((word & 0xFF) >> 2); }
constexpr int64_t immediatePayload(Word word) { return static_cast<int64_t>(word) >> kPayloadShift; }
constexpr bool fitsImmediate(int64_t payload) {
  return immediatePayload(static_cast<Word>(payload) << kPayloadShift) == payload;
}
constexpr Word makeImmediate(TypeKind kind, int64_t payload) {
  return static_cast<Word>(payload) << kPayloadShift | static_cast<Word>(kind) << 2 | 3;
}

constexpr Word kNil = makeImmediate(TypeKind::Never, 0);
/// In an optional of `AnyStruct` or `AnyResource` only: it is present, and what it holds is nil.
constexpr Word kPresentNil = makeImmediate(TypeKind::Never, 1);
constexpr Word kVoid = makeImmediate(TypeKind::Void, 0);
/// Not a value: a field or global before it is set, a removed entry, the target of a dead reference.
constexpr Word kAbsent = makeImmediate(TypeKind::Invalid, 0);

constexpr Word boxBool(bool value) { return makeImmediate(TypeKind::Bool, value ? 1 : 0); }

/// A `Type` value. Null stands for a type that could not be loaded.
inline Word boxType(const Type* type) {
  return makeImmediate(TypeKind::Type, reinterpret_cast<intptr_t>(type));
}
inline const Type* unboxType(Word word) { return reinterpret_cast<const Type*>(immediatePayload(word)); }

}  // namespace cvm
