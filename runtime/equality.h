// Comparison of boxed words. Neither function recurses on the native stack.
#pragma once

#include "runtime/runtime.h"

namespace cvm {

/// `==` on two boxed words in the same form.
bool valuesEqual(Runtime& runtime, Word left, Word right);

/// Negative, zero or positive, for two boxed words of one ordered type. Aborts on values that have no order.
int compareValues(Runtime& runtime, Word left, Word right);

}  // namespace cvm
