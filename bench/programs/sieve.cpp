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

static i64 sumOfPrimes(i64 limit) {
  std::vector<char> isPrime;
  for (i64 i = 0; i <= limit; i = add(i, 1)) isPrime.push_back(1);
  i64 sum = 0;
  for (i64 i = 2; i <= limit; i = add(i, 1)) {
    if (!isPrime[i]) continue;
    sum = add(sum, i);
    for (i64 multiple = mul(i, i); multiple <= limit; multiple = add(multiple, i)) isPrime[multiple] = 0;
  }
  return sum;
}

int main(int, char** argv) {
  const i64 n = std::atoll(argv[1]);
  i64 sum = 0;
  for (i64 round = 0; round < n; round = add(round, 1))
    sum = add(mul(sum, 31), sumOfPrimes(add(15000, mul(round % 100, 10)))) % 1000000007;
  std::printf("%lld\n", static_cast<long long>(sum));
}
