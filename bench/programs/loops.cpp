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

int main(int, char** argv) {
  const i64 n = std::atoll(argv[1]);
  i64 sum = 0;
  for (i64 i = 1; i <= n; i = add(i, 1)) {
    for (i64 j = 1; j <= 100; j = add(j, 1)) {
      i64 a = add(add(100003, mul(i, 37)), j);
      i64 b = add(1009, mul(j, 101));
      while (b != 0) {
        const i64 rest = a % b;
        a = b;
        b = rest;
      }
      if (a == 1)
        sum = add(sum, add(mul(i, j), mul(j, j)) % 97);
      else
        sum = sub(add(mul(sum, 3), a), 1);
      sum %= 1000000007;
    }
  }
  std::printf("%lld\n", static_cast<long long>(sum));
}
