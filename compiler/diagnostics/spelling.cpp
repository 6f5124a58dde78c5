// Edit distance between names, where case is free and swapping two neighbours is one edit.
#include "compiler/diagnostics/spelling.h"

#include <algorithm>
#include <array>
#include <cstdint>

namespace cvm {
namespace {

// The distance takes quadratic time, so longer names get no suggestion.
constexpr size_t kMaxNameLength = 64;

char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

size_t editDistance(std::string_view a, std::string_view b) {
  std::array<std::array<uint8_t, kMaxNameLength + 1>, 3> rows{};
  for (size_t j = 0; j <= b.size(); ++j) rows[0][j] = static_cast<uint8_t>(j);
  for (size_t i = 1; i <= a.size(); ++i) {
    auto& row = rows[i % 3];
    const auto& above = rows[(i + 2) % 3];
    const auto& twoAbove = rows[(i + 1) % 3];
    row[0] = static_cast<uint8_t>(i);
    for (size_t j = 1; j <= b.size(); ++j) {
      const int replace = above[j - 1] + (lower(a[i - 1]) == lower(b[j - 1]) ? 0 : 1);
      int cost = std::min({replace, above[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && lower(a[i - 1]) == lower(b[j - 2]) && lower(a[i - 2]) == lower(b[j - 1])) {
        cost = std::min(cost, twoAbove[j - 2] + 1);
      }
      row[j] = static_cast<uint8_t>(cost);
    }
  }
  return rows[a.size() % 3][b.size()];
}

}  // namespace

ClosestName::ClosestName(std::string_view written) : written_(written), bestDistance_(written.size() / 3) {}

void ClosestName::consider(std::string_view candidate) {
  const auto [shorter, longer] = std::minmax({candidate.size(), written_.size()});
  if (longer > kMaxNameLength || longer - shorter > bestDistance_ || candidate == written_) return;
  const size_t distance = editDistance(written_, candidate);
  if (distance < bestDistance_ || (distance == bestDistance_ && (best_.empty() || candidate < best_))) {
    best_ = candidate;
    bestDistance_ = distance;
  }
}

}  // namespace cvm
