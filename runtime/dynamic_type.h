// The run-time types of values, and the casts and conversions that depend on them.
#pragma once

#include <optional>

#include "runtime/runtime.h"

namespace cvm {

/// The run-time type of a word in any form. A reference in any form is unauthorised.
const Type* typeOf(Runtime& runtime, Word any);
/// The same for a word that came from the static type `from`, which is where a reference's entitlements are.
const Type* typeOf(Runtime& runtime, Word any, const Type* from);

/// What `as?` gives for a word of static type `from`: an alias in any form, or nothing.
std::optional<Value> tryCast(Runtime& runtime, Word word, const Type* from, const Type* to);

/// What `as!` gives.
Value forceCast(Runtime& runtime, Word word, const Type* from, const Type* to);

/// Whether a value of static type `from` may have entitlements in its run-time type, as `[auth(E) &R]` and
/// `Capability<auth(E) &R>` do, that it must lose when it is converted to its supertype `to`.
bool losesEntitlements(const Type* from, const Type* to);

/// The word in any form, with no more entitlements in its run-time type than `to` has in the same places.
Value restrictEntitlements(Runtime& runtime, Word any, const Type* to);

}  // namespace cvm
