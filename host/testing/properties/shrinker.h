// Makes a failing sample smaller, one change at a time, until no change that it knows keeps the failure.
#pragma once

#include <functional>

#include "host/testing/properties/sample.h"

namespace cvm {

enum class Verdict : uint8_t {
  Fails,      // In the same way as the sample that is being shrunk.
  Passes,     // Or fails in another way.
  Discarded,  // So it says nothing of its neighbours.
  GiveUp,     // Shrinking has taken long enough.
};

/// `judge` sees each candidate once, and the result is the last of which it said `Fails`.
Sample shrink(Sample failing, const std::function<Verdict(const Sample&)>& judge);

}  // namespace cvm
