#include "host/testing/properties/deck.h"

#include <algorithm>
#include <array>

namespace cvm {
namespace {

/// Makes a deck of piles, each shuffled by itself. A card that an earlier pile has is left out.
template <class T>
class DeckBuilder {
 public:
  explicit DeckBuilder(std::mt19937_64& random) : random_(random) {}

  void add(T card) {
    if (seen_.insert(card).second) cards_.push_back(std::move(card));
  }

  // Not `std::shuffle`, whose order differs between platforms.
  void endPile() {
    for (; pileStart_ < cards_.size(); ++pileStart_)
      std::swap(cards_[pileStart_], cards_[pileStart_ + random_() % (cards_.size() - pileStart_)]);
  }

  Deck<T> take() && {
    std::ranges::reverse(cards_);
    return std::move(cards_);
  }

 private:
  std::mt19937_64& random_;
  std::set<T> seen_;
  std::vector<T> cards_;
  size_t pileStart_ = 0;
};

std::array<std::span<const Constants>, 2> ownAndOthers(std::span<const Constants> constants) {
  return {constants.first(1), constants.subspan(1)};
}

/// Each literal of `group` that `shape` admits once it is moved by `offset`.
void addNumbers(DeckBuilder<mpz_class>& deck, const ValueShape& shape, std::span<const Constants> group,
                int offset) {
  for (const Constants& each : group) {
    for (const mpz_class& literal : each.numbers) {
      mpz_class number = Constants::inUnits(literal, shape.unit()) + offset;
      if (shape.admits(number)) deck.add(std::move(number));
    }
  }
}

}  // namespace

Deck<mpz_class> numbersToDeal(const ValueShape& shape, std::span<const Constants> constants,
                              std::mt19937_64& random) {
  DeckBuilder<mpz_class> deck(random);
  for (const std::span<const Constants> group : ownAndOthers(constants)) {
    addNumbers(deck, shape, group, 0);
    deck.endPile();
    addNumbers(deck, shape, group, 1);
    addNumbers(deck, shape, group, -1);
    deck.endPile();
  }
  return std::move(deck).take();
}

Deck<std::string> textsToDeal(const ValueShape& shape, std::span<const Constants> constants,
                              std::mt19937_64& random) {
  DeckBuilder<std::string> deck(random);
  for (const std::span<const Constants> group : ownAndOthers(constants)) {
    for (const Constants& each : group) {
      for (const std::string& text : shape.kind == ValueShape::Kind::Path ? each.identifiers : each.strings) {
        if (shape.kind != ValueShape::Kind::Character || countGraphemes(normalize(text)) == 1) deck.add(text);
      }
    }
    deck.endPile();
  }
  return std::move(deck).take();
}

Deck<size_t> lengthsToDeal(size_t least, size_t most, std::span<const Constants> constants,
                           std::mt19937_64& random) {
  DeckBuilder<size_t> deck(random);
  for (const std::span<const Constants> group : ownAndOthers(constants)) {
    for (const Constants& each : group) {
      for (const mpz_class& literal : each.numbers) {
        const mpz_class whole = Constants::inUnits(literal, 1);
        if (whole < least || whole > most) continue;
        deck.add(whole.get_ui());
        deck.add(whole.get_ui() + 1);
      }
    }
    deck.endPile();
  }
  return std::move(deck).take();
}

}  // namespace cvm
