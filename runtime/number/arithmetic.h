// Every operation on every concrete number type. Operands and results are in the form of their type.
//
// A tagged result is canonical: small if it fits, and otherwise a new BigInt with no count. Only
// `convertNumber` and `calculateInPlace` may give back an operand. Nothing here sweeps BigInts.
#pragma once

#include "runtime/number/traits.h"
#include "runtime/runtime.h"

namespace cvm {

/// Aborts on overflow, underflow, division by zero or a negative shift. It is safe for any concrete kind,
/// whether or not the language gives that kind the operation.
Word calculate(Runtime& runtime, Arithmetic operation, TypeKind kind, Word left, Word right);

/// As `calculate` for `Int`, where nothing but the caller sees `deadLeft`, whose memory may be reused.
/// `right` may be the same word.
Word calculateInPlace(Runtime& runtime, Arithmetic operation, Word deadLeft, Word right);

Word negate(Runtime& runtime, TypeKind kind, Word operand);

/// Negative, zero or positive.
int compareNumbers(TypeKind kind, Word left, Word right);

/// What `To(number)` does: a `Word` type wraps, and any other aborts if the number is out of its range.
Word convertNumber(Runtime& runtime, Word number, TypeKind from, TypeKind to);

/// `T.min` and `T.max`, for a kind that has them.
Word minimumOf(Runtime& runtime, TypeKind kind);
Word maximumOf(Runtime& runtime, TypeKind kind);

}  // namespace cvm
