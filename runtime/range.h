// `InclusiveRange`: a record of three boxed integers of one type, whose step leads from start to end.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "runtime/runtime.h"

namespace cvm {

/// The names of a range's slots.
constexpr std::array<std::string_view, 3> kRangeFields = {"start", "end", "step"};

/// The arguments are boxed. Without a step, it is 1 or -1. Aborts with `inclusive-range-construction`.
Value makeRange(Runtime& runtime, Value start, Value end, std::optional<Value> step);

/// Whether a tagged integer is the end of the range, or a whole number of steps into it.
bool rangeContains(Runtime& runtime, const Record& range, Word integer);

}  // namespace cvm
