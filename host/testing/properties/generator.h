// Draws samples at random, leaning towards those that find bugs. A seed gives the same ones on every
// platform.
#pragma once

#include <random>
#include <unordered_map>

#include "host/testing/properties/deck.h"

namespace cvm {

class Generator {
 public:
  /// Each of `constants` is drawn from equally often, so the few of a test are not lost among a contract's
  /// many. The first are those of the test function.
  Generator(uint64_t seed, std::vector<Constants> constants, std::vector<uint64_t> accounts);

  Sample draw(const ValueShape& shape);
  /// Another in place of one struct of the last draw.
  Sample redraw(const ValueShape& shape);

 private:
  template <class T>
  using Pools = std::vector<std::vector<T>>;  // None of them empty.
  template <class T>
  using Decks = std::unordered_map<const ValueShape*, Deck<T>>;

  uint64_t below(uint64_t bound) { return random_() % bound; }
  bool oneIn(uint64_t count) { return below(count) == 0; }
  template <class Items>
  const auto& pick(const Items& items) {
    return items[below(std::size(items))];
  }
  mpz_class bits(size_t count);
  /// The next card for `shape`, once in `odds` times while there are any. `makeDeck` is called the first
  /// time.
  template <class T, class MakeDeck>
  std::optional<T> deal(Decks<T>& decks, const ValueShape& shape, uint64_t odds, MakeDeck makeDeck);

  Sample sample(const ValueShape& shape, unsigned depth);
  mpz_class number(const ValueShape& shape);
  /// These may be out of the shape's range.
  mpz_class anyNumber(const ValueShape& shape);
  mpz_class limit(const ValueShape& shape);
  mpz_class nearTo(const mpz_class& number);
  mpz_class betweenConstants(const ValueShape& shape);
  uint64_t address();
  size_t length(const ValueShape& shape, unsigned depth);
  std::string grapheme();
  std::string text(const ValueShape& shape, unsigned depth);

  std::mt19937_64 random_;
  std::vector<Constants> constants_;
  Decks<mpz_class> numberDecks_;
  Decks<std::string> textDecks_;
  Decks<size_t> lengthDecks_;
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
