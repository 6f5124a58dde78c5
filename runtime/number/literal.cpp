// Shares its parsing with `fromString`, so the two agree on every range.
#include "runtime/number/literal.h"

#include "runtime/number/digits.h"
#include "runtime/number/range.h"

namespace cvm {
namespace {

std::string boundText(TypeKind kind, Fit side) {
  limbs::Fixed bound;
  std::array<char, limbs::decimalCapacity(limbs::kWidest)> text;
  return {text.data(), limbs::writeDecimal(text.data(), limbs::boundOf(bound, kind, side), scaleOf(kind))};
}

}  // namespace

std::optional<EncodedNumber> encodeLiteral(TypeKind kind, const NumberLiteral& literal) {
  if (kind == TypeKind::Address) kind = TypeKind::UInt64;
  limbs::Buffer buffer;
  const std::optional<limbs::View> value = limbs::parse(buffer, kind, literal);
  if (!value) return std::nullopt;
  if (isRawNumber(kind)) return EncodedNumber{limbs::lowWord(*value)};
  return EncodedNumber{value->negative ? 1U : 0U, limbs::toBytes(*value)};
}

std::string minimumText(TypeKind kind) { return boundText(kind, Fit::Below); }
std::string maximumText(TypeKind kind) { return boundText(kind, Fit::Above); }

}  // namespace cvm
