// Finds the name that a misspelt one most likely stands for.
#pragma once

#include <cstddef>
#include <string_view>

namespace cvm {

/// Shown each name in scope, it keeps the closest one that is close enough to be a slip of the hand.
class ClosestName {
 public:
  explicit ClosestName(std::string_view written);

  /// The candidate's text must outlive this object.
  void consider(std::string_view candidate);
  /// Empty if nothing came close. Ties go to the first in alphabetical order.
  std::string_view best() const { return best_; }

 private:
  std::string_view written_;
  std::string_view best_;
  size_t bestDistance_;
};

}  // namespace cvm
