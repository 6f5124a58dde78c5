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

static void quicksort(std::vector<i64>& items, i64 low, i64 high) {
  if (low >= high) return;
  const i64 pivot = items[add(low, high) / 2];
  i64 i = low, j = high;
  while (i <= j) {
    while (items[i] < pivot) i = add(i, 1);
    while (items[j] > pivot) j = sub(j, 1);
    if (i <= j) {
      std::swap(items[i], items[j]);
      i = add(i, 1);
      j = sub(j, 1);
    }
  }
  quicksort(items, low, j);
  quicksort(items, i, high);
}

int main(int, char** argv) {
  const i64 n = std::atoll(argv[1]);
  i64 seed = 42, sum = 0;
  for (i64 round = 0; round < n; round = add(round, 1)) {
    std::vector<i64> items;
    while (items.size() < 2000) {
      seed = mul(seed, 48271) % 2147483647;
      items.push_back(seed % 100000);
    }
    quicksort(items, 0, sub(items.size(), 1));
    for (i64 item : items) sum = add(mul(sum, 31), item) % 1000000007;
  }
  std::printf("%lld\n", static_cast<long long>(sum));
}
