// What each concrete number type is. A fixed-point number is the integer that it is when multiplied by
// ten to the power of its scale, and every range here is a range of that integer.
#pragma once

#include <cstdint>

#include "runtime/word.h"

namespace cvm {

__extension__ using Int128 = __int128;
__extension__ using UInt128 = unsigned __int128;

/// In the order of the opcodes.
enum class Arithmetic : uint8_t {
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  SaturatingAdd,
  SaturatingSubtract,
  SaturatingMultiply,
  SaturatingDivide,
  BitAnd,
  BitOr,
  BitXor,
  ShiftLeft,
  ShiftRight,
};

constexpr bool isSaturating(Arithmetic operation) {
  return operation >= Arithmetic::SaturatingAdd && operation <= Arithmetic::SaturatingDivide;
}
constexpr bool isBitwise(Arithmetic operation) { return operation >= Arithmetic::BitAnd; }

/// `Add` for `SaturatingAdd`, and so on; any other operation is itself.
constexpr Arithmetic withoutSaturation(Arithmetic operation) {
  if (!isSaturating(operation)) return operation;
  return static_cast<Arithmetic>(static_cast<int>(operation) - static_cast<int>(Arithmetic::SaturatingAdd));
}

struct NumberTraits {
  uint16_t bits;  // Zero for `Int` and `UInt`.
  bool isSigned;
  bool wraps;
  uint8_t scale;  // Decimal places.
};

constexpr size_t kNumberKindCount = static_cast<size_t>(TypeKind::UFix128) + 1;

// clang-format off
inline constexpr std::array<NumberTraits, kNumberKindCount> kNumberTraits = {{
    {8, true, false, 0},    {16, true, false, 0},   {32, true, false, 0},  {64, true, false, 0},   // IntN
    {8, false, false, 0},   {16, false, false, 0},  {32, false, false, 0}, {64, false, false, 0},  // UIntN
    {8, false, true, 0},    {16, false, true, 0},   {32, false, true, 0},  {64, false, true, 0},   // WordN
    {64, true, false, 8},   {64, false, false, 8},    // Fix64, UFix64
    {0, true, false, 0},    {0, false, false, 0},     // Int, UInt
    {128, true, false, 0},  {256, true, false, 0},    // Int128, Int256
    {128, false, false, 0}, {256, false, false, 0},   // UInt128, UInt256
    {128, false, true, 0},  {256, false, true, 0},    // Word128, Word256
    {128, true, false, 24}, {128, false, false, 24},  // Fix128, UFix128
}};
// clang-format on

/// `kind` must be a concrete number type, here and below.
constexpr NumberTraits traitsOf(TypeKind kind) { return kNumberTraits[static_cast<size_t>(kind)]; }

constexpr unsigned bitsOf(TypeKind kind) { return traitsOf(kind).bits; }
constexpr unsigned scaleOf(TypeKind kind) { return traitsOf(kind).scale; }

// These four take any kind, and are false of all but concrete number types.
constexpr bool isSignedNumber(TypeKind kind) { return isConcreteNumber(kind) && traitsOf(kind).isSigned; }
constexpr bool isWordNumber(TypeKind kind) { return isConcreteNumber(kind) && traitsOf(kind).wraps; }
constexpr bool isFixedPointNumber(TypeKind kind) { return isConcreteNumber(kind) && scaleOf(kind) != 0; }
constexpr bool isIntegerNumber(TypeKind kind) { return isConcreteNumber(kind) && scaleOf(kind) == 0; }

constexpr bool hasMinimum(TypeKind kind) { return kind != TypeKind::Int; }
constexpr bool hasMaximum(TypeKind kind) { return bitsOf(kind) != 0; }

/// The bounds of a raw kind, as words.
constexpr Word rawMaximum(TypeKind kind) {
  return UINT64_MAX >> (64 - bitsOf(kind) + (isSignedNumber(kind) ? 1 : 0));
}
constexpr Word rawMinimum(TypeKind kind) { return isSignedNumber(kind) ? ~rawMaximum(kind) : 0; }

/// 1.0 as a `Fix64` or `UFix64`.
constexpr uint64_t kFix64One = 100'000'000;

/// Whether the language gives `kind` this operator or saturating function.
constexpr bool hasOperation(TypeKind kind, Arithmetic operation) {
  if (!isConcreteNumber(kind)) return false;
  if (isBitwise(operation)) return isIntegerNumber(kind);
  if (!isSaturating(operation)) return true;
  if (kind == TypeKind::UInt) return operation == Arithmetic::SaturatingSubtract;
  if (kind == TypeKind::Int || isWordNumber(kind)) return false;
  return operation != Arithmetic::SaturatingDivide || isSignedNumber(kind);
}

static_assert(rawMaximum(TypeKind::Int16) == INT16_MAX && rawMaximum(TypeKind::UFix64) == UINT64_MAX);
static_assert(isWordNumber(TypeKind::Word256) && bitsOf(TypeKind::Int128) == 128);

}  // namespace cvm
