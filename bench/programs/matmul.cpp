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

using Matrix = std::vector<std::vector<i64>>;

static Matrix makeMatrix(i64 size, i64 state) {
  Matrix matrix(size, std::vector<i64>(size));
  for (auto& row : matrix)
    for (i64& cell : row) {
      state = mul(state, 48271) % 2147483647;
      cell = state % 10007;
    }
  return matrix;
}

static Matrix multiply(const Matrix& a, const Matrix& b) {
  if (a[0].size() != b.size()) std::abort();
  const i64 inner = b.size(), columns = b[0].size();
  Matrix product;
  for (const auto& left : a) {
    std::vector<i64> row;
    for (i64 j = 0; j < columns; j = add(j, 1)) {
      i64 cell = 0;
      for (i64 k = 0; k < inner; k = add(k, 1)) cell = add(cell, mul(left[k], b[k][j]));
      row.push_back(cell % 10007);
    }
    product.push_back(std::move(row));
  }
  return product;
}

int main(int, char** argv) {
  const i64 n = std::atoll(argv[1]);
  Matrix a = makeMatrix(32, 1);
  const Matrix b = makeMatrix(32, 2);
  for (i64 round = 0; round < n; round = add(round, 1)) a = multiply(a, b);
  i64 sum = 0;
  for (const auto& row : a)
    for (i64 cell : row) sum = add(mul(sum, 31), cell) % 1000000007;
  std::printf("%lld\n", static_cast<long long>(sum));
}
