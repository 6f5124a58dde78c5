// Which hits of a breakpoint count, as an editor lets its user write it: `3`, `>= 3` or `% 3`.
#pragma once

#include <cstdint>
#include <string_view>

namespace cvm {

class HitCondition {
 public:
  /// Every hit.
  HitCondition() = default;
  /// A number alone means that hit only, and a blank text every one. Throws DebugError.
  explicit HitCondition(std::string_view text);

  /// The first is 1.
  bool admits(uint64_t hit) const { return test_ == nullptr || test_(hit, operand_); }

 private:
  bool (*test_)(uint64_t hit, uint64_t operand) = nullptr;
  uint64_t operand_ = 0;
};

}  // namespace cvm
