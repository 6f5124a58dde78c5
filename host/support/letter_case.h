// Comparing the names and keys in which the case of letters does not matter.
#pragma once

#include <algorithm>
#include <string_view>

namespace cvm {

/// Folds only ASCII letters, whatever the locale.
inline bool equalsIgnoringCase(std::string_view left, std::string_view right) {
  const auto lower = [](char each) { return each >= 'A' && each <= 'Z' ? each - 'A' + 'a' : each; };
  return std::ranges::equal(left, right, {}, lower, lower);
}

}  // namespace cvm
