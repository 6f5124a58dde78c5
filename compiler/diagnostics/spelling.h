// Finds the name that a misspelt one most likely stands for.
#pragma once

#include <cstddef>
#include <string_view>

namespace cvm {

/// Is shown each name that could stand in some place.
class NameCandidates {
 public:
  /// The candidate's text must outlive this object.
  virtual void consider(std::string_view candidate) = 0;

 protected:
  ~NameCandidates() = default;
};

/// Keeps the closest name that is close enough to be a slip of the hand.
class ClosestName final : public NameCandidates {
 public:
  explicit ClosestName(std::string_view written);

  void consider(std::string_view candidate) override;
  /// Empty if nothing came close. Ties go to the first in alphabetical order.
  std::string_view best() const { return best_; }

 private:
  std::string_view written_;
  std::string_view best_;
  size_t bestDistance_;
};

}  // namespace cvm
