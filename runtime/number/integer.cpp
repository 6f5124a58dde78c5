// The cases that are too long to inline, on views of limbs.
#include "runtime/number/integer.h"

#include "runtime/number/range.h"

namespace cvm {

using limbs::Limb;
using limbs::View;

Word makeInteger(Runtime& runtime, bool negative, std::span<const uint64_t> magnitude) {
  return limbs::toInteger(runtime, limbs::trimmed(magnitude.data(), magnitude.size(), negative));
}

std::optional<int64_t> integerToInt64(Word integer) {
  if (isSmall(integer)) return smallValue(integer);
  if (fitOf(TypeKind::Int64, integer) != Fit::Within) return std::nullopt;
  return static_cast<int64_t>(fromInteger(TypeKind::Int64, integer));
}

std::optional<uint64_t> integerToUint64(Word integer) {
  if (fitOf(TypeKind::UInt64, integer) != Fit::Within) return std::nullopt;
  return fromInteger(TypeKind::UInt64, integer);
}

int compareIntegers(Word left, Word right) {
  if (isSmall(left | right)) return left == right ? 0 : smallValue(left) < smallValue(right) ? -1 : 1;
  // A BigInt lies beyond every small integer, and its signed size orders it among those of other sizes.
  const int32_t leftSize = isSmall(left) ? 0 : toObject<BigInt>(left)->size;
  const int32_t rightSize = isSmall(right) ? 0 : toObject<BigInt>(right)->size;
  if (leftSize != rightSize) return leftSize < rightSize ? -1 : 1;
  const auto size = static_cast<uint32_t>(leftSize < 0 ? -leftSize : leftSize);
  const int order = limbs::compareMagnitudes({toObject<BigInt>(left)->limbs(), size},
                                             {toObject<BigInt>(right)->limbs(), size});
  return leftSize < 0 ? -order : order;
}

Word integerFromMagnitude(Runtime& runtime, bool negative, std::string_view magnitude) {
  runtime.heap.require(2 * magnitude.size());
  limbs::Buffer buffer;
  return limbs::toInteger(runtime, limbs::ofBytes(buffer, negative, magnitude));
}

std::string magnitudeOf(Word integer) {
  Limb limb = 0;
  return limbs::toBytes(limbs::ofInteger(&limb, integer));
}

Fit fitOf(TypeKind kind, Word integer) {
  Limb limb = 0;
  return limbs::fitOf(kind, limbs::ofInteger(&limb, integer));
}

Fit fitOf(TypeKind kind, bool negative, std::string_view magnitude) {
  limbs::Buffer buffer;
  return limbs::fitOf(kind, limbs::ofBytes(buffer, negative, magnitude));
}

Word fromInteger(TypeKind kind, Word integer) {
  Limb limb = 0;
  return isRawNumber(kind) ? limbs::lowWord(limbs::ofInteger(&limb, integer)) : integer;
}

}  // namespace cvm
