// A number of one limb is converted here, and a longer one by GMP.
#include "runtime/number/digits.h"

#include <gmp.h>

#include <charconv>

#include "runtime/number/gmp_scratch.h"
#include "runtime/number/range.h"
#include "runtime/text/hex.h"

namespace cvm::limbs {
namespace {

View parseLong(Buffer& buffer, unsigned radix, std::string_view digits) {
  std::vector<unsigned char> values;
  values.reserve(digits.size());
  for (const char digit : digits) {
    const bool isPadding = digit == '_' || (digit == '0' && values.empty());
    if (!isPadding) values.push_back(hexValue(digit));
  }
  const size_t size = values.size() / (kLimbBits / 4) + 2;  // No digit has more than four bits.
  Limb* out = buffer.reserve(size);
  requireGmpScratch(size);
  return trimmed(out, mpn_set_str(out, values.data(), values.size(), static_cast<int>(radix)), false);
}

View parseMagnitude(Buffer& buffer, unsigned radix, std::string_view digits) {
  Limb value = 0;
  for (const char digit : digits) {
    if (digit == '_') continue;
    if (__builtin_mul_overflow(value, radix, &value) ||
        __builtin_add_overflow(value, hexValue(digit), &value)) {
      return parseLong(buffer, radix, digits);
    }
  }
  return ofWord(buffer.reserve(1), value, false);
}

std::optional<View> parseFixedPoint(Buffer& buffer, TypeKind kind, const NumberLiteral& literal) {
  std::string fraction(literal.fraction);
  std::erase(fraction, '_');
  if (fraction.size() > scaleOf(kind) || (literal.negative && !isSignedNumber(kind))) return std::nullopt;
  const std::string whole(literal.digits);
  const std::string zeros(scaleOf(kind) - fraction.size(), '0');

  // Flow checks the range as though a short fraction were padded on the left. The few numbers just beyond
  // the range that pass for this reason wrap around.
  const View checked = parseMagnitude(buffer, 10, whole + zeros + fraction).withSign(literal.negative);
  if (fitOf(kind, checked) != Fit::Within) return std::nullopt;
  Buffer exact;
  const View value = parseMagnitude(exact, 10, whole + fraction + zeros).withSign(literal.negative);
  return wrap(buffer.reserve(kWidest), value, bitsOf(kind), isSignedNumber(kind));
}

char* writeLongMagnitude(char* out, View value) {
  Buffer buffer;
  Limb* consumed = buffer.reserve(size_t{value.size} + 1);
  std::copy_n(value.data, value.size, consumed);
  requireGmpScratch(value.size);
  char* end = out + mpn_get_str(reinterpret_cast<unsigned char*>(out), 10, consumed, value.size);
  char* first = std::find_if(out, end, [](char digit) { return digit != 0; });
  return std::transform(first, end, out, [](char digit) { return static_cast<char>('0' + digit); });
}

}  // namespace

std::optional<View> parse(Buffer& buffer, TypeKind kind, const NumberLiteral& literal) {
  if (scaleOf(kind) != 0) return parseFixedPoint(buffer, kind, literal);
  const View value = parseMagnitude(buffer, literal.radix, literal.digits).withSign(literal.negative);
  if (!literal.fraction.empty() || fitOf(kind, value) != Fit::Within) return std::nullopt;
  return value;
}

char* writeDecimal(char* out, View value, unsigned scale) {
  if (value.negative) *out++ = '-';
  char* end = value.size > 1 ? writeLongMagnitude(out, value) : std::to_chars(out, out + 20, value.at(0)).ptr;
  if (scale == 0) return end;

  if (const auto count = static_cast<size_t>(end - out); count <= scale) {
    char* padded = out + scale + 1;
    std::fill(out, std::copy_backward(out, end, padded), '0');
    end = padded;
  }
  std::copy_backward(end - scale, end, end + 1);
  *(end - scale) = '.';
  return end + 1;
}

}  // namespace cvm::limbs
