// The run-time types of values, and the casts that depend on them.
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

}  // namespace cvm
