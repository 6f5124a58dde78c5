// GMP works on magnitudes; signs and two's complement are dealt with here.
#include "runtime/number/limbs.h"

#include <gmp.h>

#include <bit>
#include <cstring>

#include "runtime/number/gmp_scratch.h"

namespace cvm::limbs {
namespace {

static_assert(std::is_same_v<mp_limb_t, Limb> && GMP_NUMB_BITS == kLimbBits);
static_assert(std::endian::native == std::endian::little, "limbs are copied to and from little-endian bytes");

/// Negates a stream of limbs in two's complement, from the least significant, or passes it through.
class Complement {
 public:
  explicit Complement(bool negates) : mask_(negates ? ~Limb{0} : 0), carry_(negates ? 1 : 0) {}

  Limb next(Limb limb) {
    const Limb result = (limb ^ mask_) + carry_;
    if (result != 0) carry_ = 0;
    return result;
  }

 private:
  Limb mask_;
  Limb carry_;
};

View copy(Limb* out, View value) {
  std::copy_n(value.data, value.size, out);
  return {out, value.size, value.negative};
}

void divideLong(Limb* quotient, Limb* rest, View dividend, View divisor) {
  requireGmpScratch(size_t{dividend.size} + divisor.size);
  mpn_tdiv_qr(quotient, rest, 0, dividend.data, dividend.size, divisor.data, divisor.size);
}

}  // namespace

View add(Limb* out, View left, View right) {
  const bool subtracts = left.negative != right.negative;
  if (subtracts ? compareMagnitudes(left, right) < 0 : left.size < right.size) std::swap(left, right);
  out[left.size] = subtracts ? mpn_sub(out, left.data, left.size, right.data, right.size)
                             : mpn_add(out, left.data, left.size, right.data, right.size);
  return trimmed(out, size_t{left.size} + 1, left.negative);
}

View multiply(Limb* out, View left, View right) {
  if (left.size < right.size) std::swap(left, right);
  if (right.size == 0) return {out};
  if (right.size == 1) {
    out[left.size] = mpn_mul_1(out, left.data, left.size, right.data[0]);
  } else if (left.data == right.data) {
    requireGmpScratch(2 * size_t{left.size});
    mpn_sqr(out, left.data, left.size);
  } else {
    requireGmpScratch(size_t{left.size} + right.size);
    mpn_mul(out, left.data, left.size, right.data, right.size);
  }
  return trimmed(out, size_t{left.size} + right.size, left.negative != right.negative);
}

View divide(Limb* out, View dividend, View divisor) {
  if (dividend.size < divisor.size) return {out};
  if (divisor.size == 1) {
    mpn_divrem_1(out, 0, dividend.data, dividend.size, divisor.data[0]);
  } else {
    Buffer rest;
    divideLong(out, rest.reserve(divisor.size), dividend, divisor);
  }
  return trimmed(out, dividend.size - divisor.size + 1, dividend.negative != divisor.negative);
}

View remainder(Limb* out, View dividend, View divisor) {
  if (dividend.size < divisor.size) return copy(out, dividend);
  if (divisor.size == 1) {
    *out = mpn_mod_1(dividend.data, dividend.size, divisor.data[0]);
  } else {
    Buffer quotient;
    divideLong(quotient.reserve(dividend.size), out, dividend, divisor);
  }
  return trimmed(out, divisor.size, dividend.negative);
}

View combineBits(Limb* out, Arithmetic operation, View left, View right) {
  const bool negative = combine<int>(operation, left.negative ? 1 : 0, right.negative ? 1 : 0) != 0;
  const size_t size = std::max(left.size, right.size) + 1;
  Complement leftBits(left.negative);
  Complement rightBits(right.negative);
  Complement magnitude(negative);
  for (size_t i = 0; i < size; ++i) {
    out[i] = magnitude.next(combine(operation, leftBits.next(left.at(i)), rightBits.next(right.at(i))));
  }
  return trimmed(out, size, negative);
}

View shiftLeft(Limb* out, View value, uint64_t amount) {
  if (value.size == 0) return {out};
  const size_t whole = amount / kLimbBits;
  const auto part = static_cast<unsigned>(amount % kLimbBits);
  std::fill_n(out, whole, 0);
  if (part == 0) copy(out + whole, value);
  out[whole + value.size] = part == 0 ? 0 : mpn_lshift(out + whole, value.data, value.size, part);
  return trimmed(out, whole + value.size + 1, value.negative);
}

View shiftRight(Limb* out, View value, uint64_t amount) {
  const size_t whole = std::min<uint64_t>(amount / kLimbBits, value.size);
  const auto part = static_cast<unsigned>(amount % kLimbBits);
  const bool roundsDown = value.negative && mpn_scan1(value.data, 0) < amount;
  const auto size = static_cast<uint32_t>(value.size - whole);
  if (size != 0 && part != 0) mpn_rshift(out, value.data + whole, size, part);
  if (size != 0 && part == 0) std::memmove(out, value.data + whole, size * sizeof(Limb));
  const View truncated = trimmed(out, size, value.negative);
  const Limb one = 1;
  return roundsDown ? add(out, truncated, View{&one, 1, true}) : truncated;
}

View wrap(Limb* out, View value, uint64_t bits, bool isSigned) {
  const size_t size = (bits + kLimbBits - 1) / kLimbBits;
  if (size == 0) return {out};
  const auto spare = static_cast<unsigned>(size * kLimbBits - bits);
  Complement lowBits(value.negative);
  for (size_t i = 0; i < size; ++i) out[i] = lowBits.next(value.at(i));
  const bool negative = isSigned && (out[size - 1] << spare) >> (kLimbBits - 1) != 0;
  Complement magnitude(negative);
  for (size_t i = 0; i < size; ++i) out[i] = magnitude.next(out[i]);
  out[size - 1] &= ~Limb{0} >> spare;
  return trimmed(out, size, negative);
}

View ofBytes(Buffer& buffer, bool negative, std::string_view bytes) {
  const size_t size = bytes.size() / sizeof(Limb) + 1;
  Limb* out = buffer.reserve(size);
  out[size - 1] = 0;
  std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(out));
  return trimmed(out, size, negative);
}

std::string toBytes(View value) {
  const auto* bytes = reinterpret_cast<const char*>(value.data);
  return {bytes, bytes + (value.bitLength() + 7) / 8};
}

}  // namespace cvm::limbs
