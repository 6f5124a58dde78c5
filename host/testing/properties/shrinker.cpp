// A change is made in place, judged, and undone unless the sample still fails. Each one that stays leaves
// fewer parts, or an earlier integer nearer to zero, so shrinking ends.
#include "host/testing/properties/shrinker.h"

#include <algorithm>
#include <unordered_map>

#include "vm/bytecode/bundle.h"

namespace cvm {
namespace {

/// How many neighbours of a discarded number are tried in its place.
constexpr int kNeighbours = 10;
/// How many later numbers each is paired with.
constexpr size_t kPartners = 6;
/// The last resorts cost a run for each small number, and for each element and index, so they are bounded.
constexpr size_t kMostScannedValues = 1000;
constexpr size_t kLongestIndexedArray = 40;

/// Calls `visit` on `sample` and on all in it, outermost first. `visit` may change the one that it is given.
template <class Visit>
void forEachSample(Sample& sample, const Visit& visit) {
  visit(sample);
  for (Sample& part : sample.parts) forEachSample(part, visit);
}

class Shrinker {
 public:
  Shrinker(Sample failing, const std::function<Verdict(const Sample&)>& judge)
      : best_(std::move(failing)), judge_(judge) {}

  // Parts are dropped first, so that no time goes into numbers that will not stay.
  Sample run() && {
    for (size_t before = SIZE_MAX; changes_ != before && !hasGivenUp_;) {
      before = changes_;
      forEachSample(best_, [this](Sample& each) { dropParts(each); });
      forEachSample(best_, [this](Sample& each) { simplify(each); });
      if (changes_ == before) shrinkPairs();
      if (changes_ == before) forEachSample(best_, [this](Sample& each) { dropTwoParts(each); });
      if (changes_ == before) forEachSample(best_, [this](Sample& each) { dropBeforeIndex(each); });
      if (changes_ == before) scanNumbers();
    }
    return std::move(best_);
  }

 private:
  /// Of `best_` as it stands. A sample that has failed before is no progress.
  Verdict judgeBest() {
    if (hasGivenUp_) return Verdict::GiveUp;
    const auto [known, isNew] = verdicts_.try_emplace(hashText(sourceOf(best_)), Verdict::Passes);
    if (!isNew) return known->second;
    const Verdict verdict = judge_(best_);
    if (verdict == Verdict::Discarded) known->second = verdict;
    changes_ += verdict == Verdict::Fails ? 1 : 0;
    hasGivenUp_ = verdict == Verdict::GiveUp;
    return verdict;
  }

  template <class T>
  Verdict tryInPlace(T& place, T replacement) {
    if (place == replacement) return Verdict::Passes;
    std::swap(place, replacement);
    const Verdict verdict = judgeBest();
    if (verdict != Verdict::Fails) std::swap(place, replacement);
    return verdict;
  }

  template <class T>
  bool replace(T& place, T replacement) {
    return tryInPlace(place, std::move(replacement)) == Verdict::Fails;
  }

  // Structure.

  /// Runs of elements, from all of them down to one.
  void dropParts(Sample& list) {
    if (!list.shape->isList()) return;
    std::vector<Sample>& parts = list.parts;
    for (size_t count = parts.size() - list.shape->shortest; count > 0; count /= 2) {
      for (size_t start = 0;
           start + count <= parts.size() && parts.size() - count >= list.shape->shortest && !hasGivenUp_;) {
        std::vector<Sample> rest = parts;
        const auto first = rest.begin() + static_cast<ptrdiff_t>(start);
        rest.erase(first, first + static_cast<ptrdiff_t>(count));
        if (!replace(parts, std::move(rest))) start += count;
      }
    }
  }

  /// For two that can only go together, such as a deposit and its withdrawal.
  void dropTwoParts(Sample& list) {
    std::vector<Sample>& parts = list.parts;
    if (!list.shape->isList() || parts.size() < list.shape->shortest + 2) return;
    for (size_t first = 0; first < parts.size() && !hasGivenUp_; ++first) {
      for (size_t second = first + 1; second < std::min(parts.size(), first + 1 + kPartners); ++second) {
        std::vector<Sample> rest = parts;
        rest.erase(rest.begin() + static_cast<ptrdiff_t>(second));
        rest.erase(rest.begin() + static_cast<ptrdiff_t>(first));
        if (replace(parts, std::move(rest))) return;
      }
    }
  }

  /// Where a number is the position of an element, those before that one can go only as the number falls.
  void dropBeforeIndex(Sample& array) {
    const size_t size = array.parts.size();
    const bool isShortenable = array.shape->kind == ValueShape::Kind::Array && size > array.shape->shortest;
    if (!isShortenable || size > kLongestIndexedArray) return;
    for (Sample* index : integers()) {
      if (index->shape->kind != ValueShape::Kind::Number || index->number <= 0 || index->number > size)
        continue;
      --index->number;
      for (size_t dropped = 0; dropped < size && !hasGivenUp_; ++dropped) {
        std::vector<Sample> rest = array.parts;
        rest.erase(rest.begin() + static_cast<ptrdiff_t>(dropped));
        if (replace(array.parts, std::move(rest))) return;
      }
      ++index->number;
    }
  }

  void simplify(Sample& sample) {
    if (hasGivenUp_ || replace(sample, simplestOf(*sample.shape))) return;
    if (sample.shape->isInteger()) return shrinkInteger(sample);
    if (sample.shape->kind == ValueShape::Kind::Call) replaceByDescendant(sample);
  }

  /// A tree by one of its subtrees.
  void replaceByDescendant(Sample& sample) {
    std::vector<const Sample*> alike;
    forEachSample(sample, [&](const Sample& inner) {
      if (&inner != &sample && inner.shape == sample.shape) alike.push_back(&inner);
    });
    for (const Sample* inner : alike) {
      if (hasGivenUp_ || replace(sample, *inner)) return;
    }
  }

  // Integers.

  /// In order. They are good until a list changes.
  std::vector<Sample*> integers() {
    std::vector<Sample*> all;
    forEachSample(best_, [&](Sample& each) {
      if (each.shape->isInteger()) all.push_back(&each);
    });
    return all;
  }

  /// The highest of 1 to `most` that `attempt` finds to fail, on the guess that all below it do.
  template <class Attempt>
  void bisect(mpz_class most, Attempt attempt) {
    for (mpz_class least = 1; least <= most && !hasGivenUp_;) {
      const mpz_class middle = (least + most) / 2;
      mpz_class tried = middle;
      Verdict verdict = attempt(tried);
      for (int count = 0; verdict == Verdict::Discarded && count < kNeighbours && tried < most; ++count)
        verdict = attempt(++tried);
      if (verdict == Verdict::Fails) {
        least = tried + 1;
      } else {
        most = middle - 1;
      }
    }
  }

  void shrinkInteger(Sample& sample) {
    mpz_class& number = sample.number;
    if (number < 0 && sample.shape->admits(-number)) replace(number, mpz_class(-number));
    const int sign = sgn(number);
    // Failures that come and go, as those of rounding do, defeat a bisection. They often show at small or at
    // round values.
    for (int small = 1; small <= kNeighbours && small < abs(number); ++small)
      replace(number, mpz_class(sign * small));
    for (mpz_class power = 10; power < abs(number) && !hasGivenUp_; power *= 10) {
      if (replace(number, mpz_class(sign * power))) break;
      replace(number, mpz_class(number / power * power));
    }
    const mpz_class start = number;
    bisect(abs(start),
           [&](const mpz_class& step) { return tryInPlace(number, mpz_class(start - sign * step)); });
    for (int step = 2; step <= kNeighbours && step < abs(number); ++step)
      replace(number, mpz_class(number - sign * step));
    // One digit at a time, which keeps a round number round.
    for (mpz_class power = 100; power < abs(number) && !hasGivenUp_; power *= 10)
      replace(number, mpz_class(number - sign * power));
  }

  /// Counts upwards, for failures that are few and far apart, as those that depend on a remainder are.
  void scanNumbers() {
    std::vector<Sample*> large = integers();
    std::erase_if(large, [](const Sample* each) {
      return each->shape->kind != ValueShape::Kind::Number || abs(each->number) <= kNeighbours;
    });
    for (Sample* each : large) {
      mpz_class& number = each->number;
      const size_t most = kMostScannedValues / large.size();
      for (size_t size = kNeighbours; size <= most && size < abs(number) && !hasGivenUp_; ++size)
        replace(number, mpz_class(mpz_class(size) * sgn(number)));
    }
  }

  /// Where a failure needs two numbers to keep their difference or their sum, neither can move alone.
  void shrinkPairs() {
    const std::vector<Sample*> numbers = integers();
    for (size_t first = 0; first < numbers.size(); ++first) {
      size_t partners = 0;
      for (size_t second = first + 1; second < numbers.size() && partners < kPartners; ++second) {
        const ValueShape& shape = *numbers[second]->shape;
        if (hasGivenUp_ || numbers[first]->number == 0) break;
        if (shape.kind != numbers[first]->shape->kind || shape.type != numbers[first]->shape->type) continue;
        ++partners;
        moveTogether(*numbers[first], *numbers[second], -1);
        if (shape.kind == ValueShape::Kind::Number) moveTogether(*numbers[first], *numbers[second], 1);
      }
    }
  }

  /// Takes `first` towards zero, and gives `second` what it loses, times `share`.
  void moveTogether(Sample& first, Sample& second, int share) {
    const mpz_class firstStart = first.number;
    const mpz_class secondStart = second.number;
    const auto attempt = [&](const mpz_class& step) {
      const mpz_class loss = sgn(firstStart) * step;
      mpz_class other = secondStart + share * loss;
      if (!second.shape->admits(other)) return Verdict::Passes;
      std::swap(second.number, other);
      const Verdict verdict = tryInPlace(first.number, mpz_class(firstStart - loss));
      if (verdict != Verdict::Fails) std::swap(second.number, other);
      return verdict;
    };
    if (attempt(abs(firstStart)) != Verdict::Fails) bisect(abs(firstStart), attempt);
  }

  Sample best_;
  const std::function<Verdict(const Sample&)>& judge_;
  std::unordered_map<uint64_t, Verdict> verdicts_;  // By the hash of the source.
  size_t changes_ = 0;
  bool hasGivenUp_ = false;
};

}  // namespace

Sample shrink(Sample failing, const std::function<Verdict(const Sample&)>& judge) {
  return Shrinker(std::move(failing), judge).run();
}

}  // namespace cvm
