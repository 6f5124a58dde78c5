// Each conversion is paid for, and its working memory checked, before GMP sees the number.
#include "runtime/number/format.h"

#include "runtime/number/digits.h"
#include "runtime/number/range.h"
#include "runtime/text/hex.h"

namespace cvm {
namespace {

using limbs::Limb;
using limbs::View;

constexpr size_t kAddressDigits = 16;
constexpr size_t kDigitsPerLimb = 19;

size_t limbCount(TypeKind kind, Word number) {
  Limb limb = 0;
  return limbs::ofNumber(&limb, kind, number).size;
}

/// Changing the radix is quadratic up to a size, and close to linear beyond it.
void chargeRadixChange(Runtime& runtime, size_t size) {
  constexpr size_t kLongestQuadraticRadix = 8192;
  constexpr size_t kRadixProductsPerUnit = 8;
  constexpr size_t kWorkspacePerLimb = 128;
  if (size <= 1) return;
  runtime.meter.charge(size + size * std::min(size, kLongestQuadraticRadix) / kRadixProductsPerUnit);
  runtime.heap.require(size * kWorkspacePerLimb);
}

bool isDigits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

std::optional<NumberLiteral> splitDecimal(TypeKind kind, std::string_view text) {
  NumberLiteral literal;
  if (isSignedNumber(kind) && (text.starts_with('-') || text.starts_with('+'))) {
    literal.negative = text.front() == '-';
    text.remove_prefix(1);
  }
  literal.digits = text;
  if (isFixedPointNumber(kind)) {
    const size_t point = text.find('.');
    if (point == std::string_view::npos) return std::nullopt;
    literal.digits = text.substr(0, point);
    literal.fraction = text.substr(point + 1);
    if (!isDigits(literal.fraction)) return std::nullopt;
  }
  if (!isDigits(literal.digits)) return std::nullopt;
  return literal;
}

/// The fewest bytes, and at least one, that hold `value` in two's complement, or unsigned.
size_t minimalBytes(View value, bool isSigned) {
  uint64_t bits = value.bitLength();
  const bool isPowerOfTwo = value.size != 0 &&
                            (value.data[value.size - 1] & (value.data[value.size - 1] - 1)) == 0 &&
                            limbs::trimmed(value.data, value.size - 1, false).size == 0;
  if (isSigned && !(value.negative && isPowerOfTwo)) ++bits;
  return std::max<size_t>((bits + 7) / 8, 1);
}

}  // namespace

size_t numberTextCapacity(TypeKind kind, Word number) {
  return limbs::decimalCapacity(limbCount(kind, number));
}

char* writeNumber(char* out, TypeKind kind, Word number) {
  Limb limb = 0;
  return limbs::writeDecimal(out, limbs::ofNumber(&limb, kind, number), scaleOf(kind));
}

void chargeNumberText(Runtime& runtime, TypeKind kind, Word number) {
  chargeRadixChange(runtime, limbCount(kind, number));
}

void appendNumberText(Runtime& runtime, std::string& out, TypeKind kind, Word number) {
  chargeNumberText(runtime, kind, number);
  const size_t start = out.size();
  out.append(numberTextCapacity(kind, number), '\0');
  out.erase(static_cast<size_t>(writeNumber(&out[start], kind, number) - out.data()));
}

std::string numberToString(Runtime& runtime, TypeKind kind, Word number) {
  std::string text;
  appendNumberText(runtime, text, kind, number);
  return text;
}

std::optional<Word> numberFromString(Runtime& runtime, TypeKind kind, std::string_view text) {
  chargeRadixChange(runtime, text.size() / kDigitsPerLimb);
  const std::optional<NumberLiteral> literal = splitDecimal(kind, text);
  if (!literal) return std::nullopt;
  limbs::Buffer buffer;
  const std::optional<View> value = limbs::parse(buffer, kind, *literal);
  if (!value) return std::nullopt;
  return limbs::toNumber(runtime, kind, *value);
}

std::string numberToBytes(Runtime& runtime, TypeKind kind, Word number) {
  Limb limb = 0;
  const View value = limbs::ofNumber(&limb, kind, number);
  const size_t size = bitsOf(kind) != 0 ? bitsOf(kind) / 8 : minimalBytes(value, isSignedNumber(kind));
  runtime.meter.chargeBytes(size);
  if (isRawNumber(kind)) {
    std::string bytes(size, '\0');
    for (size_t index = size; index-- > 0; number >>= 8) bytes[index] = static_cast<char>(number);
    return bytes;
  }
  runtime.heap.require(2 * size);
  limbs::Buffer buffer;
  std::string bytes =
      limbs::toBytes(limbs::wrap(buffer.reserve(size / sizeof(Limb) + 1), value, size * 8, false));
  bytes.resize(size);
  std::reverse(bytes.begin(), bytes.end());
  return bytes;
}

std::optional<Word> numberFromBytes(Runtime& runtime, TypeKind kind, std::span<const uint8_t> bytes) {
  if (bitsOf(kind) != 0 && bytes.size() > bitsOf(kind) / 8) return std::nullopt;
  runtime.meter.chargeBytes(bytes.size());
  runtime.heap.require(4 * bytes.size());
  limbs::Buffer buffer;
  const View magnitude = limbs::ofBytes(buffer, false, std::string(bytes.rbegin(), bytes.rend()));
  // The wide integers take their sign from the first byte given; all others are padded with zeros first.
  const uint64_t bits = isTaggedNumber(kind) && isIntegerNumber(kind) ? bytes.size() * 8 : bitsOf(kind);
  limbs::Buffer out;
  return limbs::toNumber(
      runtime, kind,
      limbs::wrap(out.reserve(bits / limbs::kLimbBits + 1), magnitude, bits, isSignedNumber(kind)));
}

void appendAddressText(std::string& out, uint64_t address) {
  out.append("0x").append(kAddressDigits, '0');
  for (char* digit = &out.back(); address != 0; address >>= 4) *digit-- = hexDigit(address & 0xF);
}

std::string addressToString(uint64_t address) {
  std::string text;
  appendAddressText(text, address);
  return text;
}

std::optional<uint64_t> addressFromString(std::string_view text) {
  if (!text.starts_with("0x") || text.size() > 2 + kAddressDigits) return std::nullopt;
  uint64_t address = 0;
  for (const char digit : text.substr(2)) {
    if (hexValue(digit) == kNotHex) return std::nullopt;
    address = address << 4 | hexValue(digit);
  }
  return address;
}

}  // namespace cvm
