// The checks that guard a typed place against a value that arrives in any form.
#pragma once

#include "runtime/runtime.h"

namespace cvm {

/// Whether a word in any form can be held where `type` is declared. Unlike a cast, it does not hold the
/// entitlements of `type` against a reference, since those are static and were checked as such.
bool conformsTo(Runtime& runtime, Word any, const Type* type);

/// Aborts with `container-mutation` unless the word in any form is an instance of `type`. Give its static
/// type as `from` wherever it may be a reference, since that is where its entitlements are.
void requireStorableAs(Runtime& runtime, Word any, const Type* type, const Type* from = nullptr);

/// The same check on an argument of a container's function, such as `append`. Flow reports that as
/// `invalid-argument-type`, but fails internally where `type` is a number, and there we keep the code above.
void requireArgumentOf(Runtime& runtime, Word any, const Type* type, const Type* from);

/// An argument of such a function, as the container takes it. `append(2)` on an `[Int]` that is seen as an
/// `[Int?]` was given an optional only to suit the view, whose element type is `from`.
Value argumentFor(const Type* type, Value any, const Type* from);

}  // namespace cvm
