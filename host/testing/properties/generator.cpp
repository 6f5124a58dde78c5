#include "host/testing/properties/generator.h"

#include <algorithm>
#include <array>

#include "runtime/number/traits.h"

namespace cvm {
namespace {

/// Beyond either, every list is as short as it may be.
constexpr size_t kPartsInOneDraw = 2000;
constexpr unsigned kDeepestList = 6;

constexpr size_t kUsualLength = 16;
constexpr size_t kGreatestLength = 300;
/// Where `Int` and `UInt`, which have no limits, meet those of other types.
constexpr std::array<size_t, 8> kBoundaryBits = {8, 31, 32, 63, 64, 127, 128, 256};
constexpr size_t kWidestUnboundedBits = 264;

/// Each is one `Character`, and many are more than one byte or code point.
constexpr auto kAwkwardGraphemes = std::to_array<std::string_view>({" ",
                                                                    "\n",
                                                                    "\r\n",
                                                                    "\t",
                                                                    {"\0", 1},
                                                                    "\"",
                                                                    "\\",
                                                                    "\u00E9",
                                                                    "\u00DF",
                                                                    "\u0130",
                                                                    "q\u0307\u0323",
                                                                    "\u4E16",
                                                                    "\uD55C",
                                                                    "\u05D0",
                                                                    "\uFFFD",
                                                                    "\U0001F600",
                                                                    "\U0001F1E8\U0001F1E6",
                                                                    "\U0001F469\u200D\U0001F4BB"});

template <class T>
void addPool(std::vector<std::vector<T>>& pools, const std::set<T>& values) {
  if (!values.empty()) pools.emplace_back(values.begin(), values.end());
}

std::vector<Sample> lettersFor(const ValueShape& shape, std::string_view text) {
  std::vector<Sample> letters;
  for (size_t at = 0; at < text.size();)
    letters.push_back(Sample{shape.parts.front(), rankOf(readCodePoint(text, at))});
  return letters;
}

}  // namespace

Generator::Generator(uint64_t seed, std::vector<Constants> constants, std::vector<uint64_t> accounts)
    : random_(seed), constants_(std::move(constants)), accounts_(std::move(accounts)) {
  for (const Constants& each : constants_) {
    addPool(numbers_, each.numbers);
    addPool(addresses_, each.addresses);
    addPool(strings_, each.strings);
    addPool(identifiers_, each.identifiers);
  }
}

Sample Generator::draw(const ValueShape& shape) {
  drawnNumbers_.clear();
  drawnAddresses_.clear();
  drawnStrings_.clear();
  partCount_ = 0;
  return sample(shape, 0);
}

// Its parts count towards those of the whole draw, so a struct that holds its own kind cannot grow forever.
Sample Generator::redraw(const ValueShape& shape) { return sample(shape, 1); }

template <class T, class MakeDeck>
std::optional<T> Generator::deal(Decks<T>& decks, const ValueShape& shape, uint64_t odds, MakeDeck makeDeck) {
  if (!oneIn(odds)) return std::nullopt;
  const auto [entry, isNew] = decks.try_emplace(&shape);
  Deck<T>& deck = entry->second;
  if (isNew) deck = makeDeck();
  if (deck.empty()) return std::nullopt;
  T card = std::move(deck.back());
  deck.pop_back();
  return card;
}

Sample Generator::sample(const ValueShape& shape, unsigned depth) {
  using enum ValueShape::Kind;
  ++partCount_;
  Sample drawn{&shape};
  switch (shape.kind) {
    case Number: drawn.number = drawnNumbers_.emplace_back(number(shape)); break;
    case Address: drawn.number = drawnAddresses_.emplace_back(address()); break;
    case Bool:
    case Case:
    case Letter: drawn.number = below(shape.highest.value_or(0).get_ui() + 1); break;
    case String:
    case Character:
    case Path: drawn.parts = lettersFor(shape, text(shape, depth)); break;
    case Optional:
    case Array:
    case Dictionary:
      for (size_t count = length(shape, depth); count > 0; --count)
        drawn.parts.push_back(sample(*shape.parts.front(), depth + 1));
      break;
    case Entry:
    case Call:
      for (const ValueShape* part : shape.parts) drawn.parts.push_back(sample(*part, depth));
      break;
    case OneOf: drawn.parts.push_back(sample(*pick(shape.parts), depth)); break;
  }
  return drawn;
}

// Numbers. Each statement here draws at most once, since the order of operands is the compiler's to choose.

mpz_class Generator::bits(size_t count) {
  mpz_class value;
  size_t drawn = 0;
  for (; drawn < count; drawn += 64) value = (value << 64) + static_cast<uint64_t>(random_());
  return value >> (drawn - count);
}

mpz_class Generator::number(const ValueShape& shape) {
  const auto makeDeck = [&] { return numbersToDeal(shape, constants_, random_); };
  if (std::optional<mpz_class> card = deal(numberDecks_, shape, 3, makeDeck)) return *card;
  for (;;) {
    if (mpz_class value = anyNumber(shape); shape.admits(value)) return value;
  }
}

mpz_class Generator::anyNumber(const ValueShape& shape) {
  const TypeKind kind = shape.type->kind;
  const int sign = isSignedNumber(kind) && oneIn(3) ? -1 : 1;
  const uint64_t share = below(100);
  if (share < 8) return 0;
  if (share < 13) return oneIn(2) ? mpz_class(sign) : mpz_class(sign * shape.unit());
  if (share < 25) return limit(shape);
  if (share < 40 && !numbers_.empty()) return nearTo(Constants::inUnits(pick(pick(numbers_)), shape.unit()));
  if (share < 50 && !numbers_.empty()) return betweenConstants(shape);
  if (share < 60 && !drawnNumbers_.empty()) return nearTo(pick(drawnNumbers_));
  if (share < 70) return sign * shape.unit() * below(11);
  if (share < 78) {
    const mpz_class hundredths = below(100'000);
    return sign * shape.unit() * hundredths / 100;
  }
  // Every magnitude is as likely as any other.
  const size_t width = 1 + below(bitsOf(kind) != 0 ? bitsOf(kind) : kWidestUnboundedBits);
  return sign * bits(width);
}

mpz_class Generator::limit(const ValueShape& shape) {
  const int distance = oneIn(2) ? 0 : static_cast<int>(below(3));
  const mpz_class boundary = mpz_class(1) << pick(kBoundaryBits);
  if (shape.lowest != 0 && oneIn(2)) return shape.lowest.value_or(-boundary) + distance;
  return shape.highest.value_or(boundary) - distance;
}

// The value itself or a neighbour, which is where `<` differs from `<=`.
mpz_class Generator::nearTo(const mpz_class& number) {
  if (oneIn(2)) return number;
  return number + (oneIn(2) ? 1 : -1);
}

// Two literals are often the bounds of a condition or an assumption.
mpz_class Generator::betweenConstants(const ValueShape& shape) {
  const std::vector<mpz_class>& pool = pick(numbers_);  // In order.
  const size_t upper = below(pool.size());
  const mpz_class from = upper == 0 ? 0 : Constants::inUnits(pool[upper - 1], shape.unit());
  const mpz_class distance = Constants::inUnits(pool[upper], shape.unit()) - from;
  const size_t precision = mpz_sizeinbase(distance.get_mpz_t(), 2) + 8;
  return from + ((distance * bits(precision)) >> precision);
}

uint64_t Generator::address() {
  const uint64_t share = below(100);
  if (share < 15 && !drawnAddresses_.empty()) return pick(drawnAddresses_);
  if (share < 25 && !addresses_.empty()) return pick(pick(addresses_));
  // The accounts that the test has created are the last, and the ones that it has prepared.
  if (share < 55) return accounts_[accounts_.size() - 1 - below(std::min<size_t>(accounts_.size(), 4))];
  if (share < 85) return pick(accounts_);
  if (share < 90) return 0;
  return share < 93 ? UINT64_MAX : random_();
}

// Lists and text.

size_t Generator::length(const ValueShape& shape, unsigned depth) {
  if (shape.shortest == shape.longest || partCount_ > kPartsInOneDraw || depth > kDeepestList)
    return shape.shortest;
  if (shape.kind == ValueShape::Kind::Optional) return oneIn(4) ? 0 : 1;
  const auto makeDeck = [&] { return lengthsToDeal(kUsualLength, kGreatestLength, constants_, random_); };
  if (const std::optional<size_t> card = depth == 0 ? deal(lengthDecks_, shape, 8, makeDeck) : std::nullopt)
    return *card;
  if (depth == 0 && !numbers_.empty() && oneIn(10)) {
    const mpz_class whole = Constants::inUnits(pick(pick(numbers_)), 1);
    if (whole >= shape.shortest && whole < kGreatestLength) return whole.get_ui() + below(2);
  }
  const size_t most = oneIn(5) ? 2 : depth == 0 && oneIn(12) ? 4 * kUsualLength : kUsualLength / (1 + depth);
  return shape.shortest + below(most + 1);
}

std::string Generator::grapheme() {
  if (oneIn(6)) return std::string(pick(kAwkwardGraphemes));
  std::string one;
  appendCodePoint(one, codePointAt(below(oneIn(20) ? kHighestRank + 1 : kRankedPrintables)));
  return one;
}

std::string Generator::text(const ValueShape& shape, unsigned depth) {
  const auto makeDeck = [&] { return textsToDeal(shape, constants_, random_); };
  if (std::optional<std::string> card = deal(textDecks_, shape, 3, makeDeck)) return *card;
  std::string drawn;
  if (shape.kind == ValueShape::Kind::Path) {
    if (!identifiers_.empty() && oneIn(3)) return pick(pick(identifiers_));
    for (size_t count = 1 + below(8); count > 0; --count)
      appendCodePoint(drawn, codePointAt(below(kRankedLetters)));
    return drawn;
  }
  const bool isCharacter = shape.kind == ValueShape::Kind::Character;
  if (!strings_.empty() && oneIn(4)) {
    const std::string& known = pick(pick(strings_));
    if (!isCharacter || countGraphemes(normalize(known)) == 1) return known;
  }
  if (isCharacter) return grapheme();
  if (!drawnStrings_.empty() && oneIn(8)) return pick(drawnStrings_);
  for (size_t count = length(shape, depth); count > 0; --count) drawn += grapheme();
  return drawnStrings_.emplace_back(std::move(drawn));
}

}  // namespace cvm
