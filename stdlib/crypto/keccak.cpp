#include "stdlib/crypto/keccak.h"

#include <bit>
#include <cstring>

namespace cvm {
namespace {

/// Lane (x, y) is at `x + 5 * y`.
using State = std::array<uint64_t, 25>;

constexpr size_t kRounds = 24;
constexpr size_t kRateBytes = 136;

/// From the shift register of FIPS 202, section 3.2.5.
constexpr std::array<uint64_t, kRounds> kRoundConstants = [] {
  std::array<uint64_t, kRounds> constants{};
  unsigned shifter = 1;
  for (uint64_t& constant : constants) {
    for (unsigned bit = 0; bit < 7; ++bit) {
      constant |= uint64_t{shifter & 1} << ((1U << bit) - 1);
      shifter = (shifter << 1) ^ ((shifter >> 7) * 0x171);
    }
  }
  return constants;
}();

/// The rotation of each lane, from section 3.2.2.
constexpr std::array<int, 25> kRotations = [] {
  std::array<int, 25> rotations{};
  for (int step = 0, x = 1, y = 0; step < 24; ++step) {
    rotations[x + 5 * y] = (step + 1) * (step + 2) / 2 % 64;
    const int nextY = (2 * x + 3 * y) % 5;
    x = y;
    y = nextY;
  }
  return rotations;
}();

/// Theta, rho, pi, chi and iota. It makes one row of `next` at a time, from the five lanes that pi moves
/// there. Unrolling makes every index and rotation a constant.
[[gnu::always_inline]] inline void applyRound(const State& state, State& next, uint64_t constant) {
  std::array<uint64_t, 5> parity{};
  std::array<uint64_t, 5> mix{};
#pragma GCC unroll 25
  for (size_t lane = 0; lane < state.size(); ++lane) parity[lane % 5] ^= state[lane];
#pragma GCC unroll 5
  for (size_t x = 0; x < 5; ++x) mix[x] = parity[(x + 4) % 5] ^ std::rotl(parity[(x + 1) % 5], 1);
#pragma GCC unroll 5
  for (size_t y = 0; y < 5; ++y) {
    std::array<uint64_t, 5> row{};
#pragma GCC unroll 5
    for (size_t x = 0; x < 5; ++x) {
      const size_t column = (x + 3 * y) % 5;
      const size_t source = column + 5 * x;
      row[x] = std::rotl(state[source] ^ mix[column], kRotations[source]);
    }
#pragma GCC unroll 5
    for (size_t x = 0; x < 5; ++x) next[x + 5 * y] = row[x] ^ (~row[(x + 1) % 5] & row[(x + 2) % 5]);
  }
  next[0] ^= constant;
}

void permute(State& state) {
  State other;
  for (size_t round = 0; round < kRounds; round += 2) {
    applyRound(state, other, kRoundConstants[round]);
    applyRound(other, state, kRoundConstants[round + 1]);
  }
}

void absorb(State& state, size_t position, uint8_t byte) {
  state[position / 8] ^= uint64_t{byte} << (position % 8 * 8);
}

Hash256 sponge(ByteView data, uint8_t firstPaddingByte) {
  State state{};
  static_assert(std::endian::native == std::endian::little, "lanes are read as they lie in memory");
  for (; data.size() >= kRateBytes; data = data.subspan(kRateBytes)) {
    std::array<uint64_t, kRateBytes / sizeof(uint64_t)> block;
    std::memcpy(block.data(), data.data(), kRateBytes);
    for (size_t lane = 0; lane < block.size(); ++lane) state[lane] ^= block[lane];
    permute(state);
  }
  size_t position = 0;
  for (const uint8_t byte : data) absorb(state, position++, byte);
  absorb(state, position, firstPaddingByte);
  absorb(state, kRateBytes - 1, 0x80);
  permute(state);
  Hash256 digest{};
  for (size_t index = 0; index < digest.size(); ++index) {
    digest[index] = static_cast<uint8_t>(state[index / 8] >> (index % 8 * 8));
  }
  return digest;
}

}  // namespace

Hash256 keccakHash(ByteView data) { return sponge(data, 0x01); }

Hash256 sha3Hash(ByteView data) { return sponge(data, 0x06); }

}  // namespace cvm
