// Lists in messages and reports.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace cvm {

/// The text that `write` gives for each item, with `separator` between them.
template <class Items, class Write = std::identity>
std::string joined(const Items& items, std::string_view separator, Write write = {}) {
  std::string text;
  std::string_view before;
  for (const auto& item : items) {
    text.append(before).append(write(item));
    before = separator;
  }
  return text;
}

}  // namespace cvm
