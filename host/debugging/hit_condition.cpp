#include "host/debugging/hit_condition.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <string>

#include "host/debugging/debug_error.h"

namespace cvm {
namespace {

struct HitOperator {
  std::string_view spelling;
  bool (*test)(uint64_t hit, uint64_t operand);
};

constexpr bool isSameHit(uint64_t hit, uint64_t operand) { return hit == operand; }

constexpr std::array kHitOperators = {
    HitOperator{"", isSameHit},
    HitOperator{"=", isSameHit},
    HitOperator{"==", isSameHit},
    HitOperator{"!=", [](uint64_t hit, uint64_t operand) { return hit != operand; }},
    HitOperator{"<", [](uint64_t hit, uint64_t operand) { return hit < operand; }},
    HitOperator{"<=", [](uint64_t hit, uint64_t operand) { return hit <= operand; }},
    HitOperator{">", [](uint64_t hit, uint64_t operand) { return hit > operand; }},
    HitOperator{">=", [](uint64_t hit, uint64_t operand) { return hit >= operand; }},
    HitOperator{"%", [](uint64_t hit, uint64_t operand) { return operand != 0 && hit % operand == 0; }},
};

}  // namespace

HitCondition::HitCondition(std::string_view text) {
  std::string packed(text);
  std::erase(packed, ' ');
  if (packed.empty()) return;
  const size_t digits = std::min(packed.size(), packed.find_first_of("0123456789"));
  const auto* found = std::ranges::find(kHitOperators, packed.substr(0, digits), &HitOperator::spelling);
  const char* last = packed.data() + packed.size();
  const auto [end, error] = std::from_chars(packed.data() + digits, last, operand_);
  if (found == kHitOperators.end() || error != std::errc() || end != last)
    throw DebugError("`" + std::string(text) +
                     "` is not a hit count; write one such as `3`, `>= 3` or `% 3`");
  test_ = found->test;
}

}  // namespace cvm
