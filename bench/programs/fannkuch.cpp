#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <utility>
#include <vector>

using i64 = std::int64_t;

static inline i64 add(i64 a, i64 b) {
  i64 r;
  if (__builtin_add_overflow(a, b, &r)) std::abort();
  return r;
}
static inline i64 sub(i64 a, i64 b) {
  i64 r;
  if (__builtin_sub_overflow(a, b, &r)) std::abort();
  return r;
}
static inline i64 mul(i64 a, i64 b) {
  i64 r;
  if (__builtin_mul_overflow(a, b, &r)) std::abort();
  return r;
}

struct Permutation {
  i64 at[12];
};

static i64 countFlips(Permutation stack) {
  i64 flips = 0;
  while (stack.at[0] != 0) {
    for (i64 low = 0, high = stack.at[0]; low < high; low = add(low, 1), high = sub(high, 1))
      std::swap(stack.at[low], stack.at[high]);
    flips = add(flips, 1);
  }
  return flips;
}

int main(int, char** argv) {
  const i64 n = std::atoll(argv[1]);
  Permutation permutation = {{3, 7, 0, 10, 5, 1, 8, 11, 2, 6, 9, 4}};
  i64 rotations[12] = {};
  i64 sum = 0, maxFlips = 0;
  for (i64 visited = 0; visited < n; visited = add(visited, 1)) {
    const i64 flips = countFlips(permutation);
    if (flips > maxFlips) maxFlips = flips;
    sum = add(mul(sum, 31), flips) % 1000000007;

    for (i64 last = 1;; last = add(last, 1)) {
      const i64 first = permutation.at[0];
      for (i64 i = 0; i < last; i = add(i, 1)) permutation.at[i] = permutation.at[add(i, 1)];
      permutation.at[last] = first;
      rotations[last] = add(rotations[last], 1);
      if (rotations[last] <= last) break;
      rotations[last] = 0;
    }
  }
  std::printf("%lld\n", static_cast<long long>(add(mul(sum, 100), maxFlips)));
}
