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

static i64 fib(i64 k) {
  if (k < 2) return k;
  return add(fib(sub(k, 1)), fib(sub(k, 2)));
}

int main(int, char** argv) {
  const i64 n = std::atoll(argv[1]);
  i64 sum = 0;
  for (i64 round = 0; round < n; round = add(round, 1))
    sum = add(mul(sum, 31), fib(add(18, round % 5))) % 1000000007;
  std::printf("%lld\n", static_cast<long long>(sum));
}
