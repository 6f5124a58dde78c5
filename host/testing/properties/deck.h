// The values that a shape owes to the program's literals. A draw at random would miss any one of them in many
// a test, so the generator deals them like cards, each once.
#pragma once

#include <random>
#include <span>

#include "host/testing/properties/constants.h"
#include "host/testing/properties/sample.h"

namespace cvm {

/// The next card is the last.
template <class T>
using Deck = std::vector<T>;

// The first of `constants` are the test function's own. They are dealt first, since there may be more cards
// than runs.

/// The literals that a number of this shape can be, and their neighbours, where `<` differs from `<=`.
Deck<mpz_class> numbersToDeal(const ValueShape& shape, std::span<const Constants> constants,
                              std::mt19937_64& random);
/// For a string, a character or a path.
Deck<std::string> textsToDeal(const ValueShape& shape, std::span<const Constants> constants,
                              std::mt19937_64& random);
/// The literals from `least` to `most`, and one more than each.
Deck<size_t> lengthsToDeal(size_t least, size_t most, std::span<const Constants> constants,
                           std::mt19937_64& random);

}  // namespace cvm
