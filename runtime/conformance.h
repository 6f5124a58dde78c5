// The check that guards a typed place against a value that arrives in any form.
#pragma once

#include "runtime/runtime.h"

namespace cvm {

/// Whether a word in any form can be held where `type` is declared. Unlike a cast, it does not hold the
/// entitlements of `type` against a reference, since those are static and were checked as such.
bool conformsTo(Runtime& runtime, Word any, const Type* type);

}  // namespace cvm
