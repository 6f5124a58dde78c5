// Draws samples at random, leaning towards those that find bugs. A seed gives the same ones on every
// platform.
#pragma once

#include <random>

#include "host/testing/properties/constants.h"
#include "host/testing/properties/sample.h"

namespace cvm {

class Generator {
 public:
  /// Each of `constants` is drawn from equally often, so the few of a test are not lost among a contract's
  /// many.
  Generator(uint64_t seed, const std::vector<Constants>& constants, std::vector<uint64_t> accounts);

  Sample draw(const ValueShape& shape);

 private:
  template <class T>
  using Pools = std::vector<std::vector<T>>;  // None of them empty.

  uint64_t below(uint64_t bound) { return random_() % bound; }
  bool oneIn(uint64_t count) { return below(count) == 0; }
  template <class Items>
  const auto& pick(const Items& items) {
    return items[below(std::size(items))];
  }
  mpz_class bits(size_t count);

  Sample sample(const ValueShape& shape, unsigned depth);
  mpz_class number(const ValueShape& shape);
  /// These may be out of the shape's range.
  mpz_class anyNumber(const ValueShape& shape);
  mpz_class limit(const ValueShape& shape);
  mpz_class constant(const ValueShape& shape);
  uint64_t address();
  size_t length(const ValueShape& shape, unsigned depth);
  std::string grapheme();
  std::string text(const ValueShape& shape, unsigned depth);

  std::mt19937_64 random_;
  Pools<mpz_class> numbers_;
  Pools<uint64_t> addresses_;
  Pools<std::string> strings_;
  Pools<std::string> identifiers_;
  std::vector<uint64_t> accounts_;

  // Of the current draw. Values come again, since two equal ones are a case of their own.
  std::vector<mpz_class> drawnNumbers_;
  std::vector<uint64_t> drawnAddresses_;
  std::vector<std::string> drawnStrings_;
  size_t partCount_ = 0;
};

}  // namespace cvm
