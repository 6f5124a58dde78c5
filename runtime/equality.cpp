// Equality works through a list of pairs, and skips those that it has seen where values share their parts.
#include "runtime/equality.h"

#include <algorithm>
#include <cstring>
#include <set>

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/composite.h"
#include "runtime/dictionary.h"
#include "runtime/dynamic_type.h"
#include "runtime/number/arithmetic.h"
#include "runtime/number/integer.h"
#include "runtime/ownership.h"
#include "runtime/paged.h"

namespace cvm {
namespace {

int compareText(Runtime& runtime, const String& left, const String& right) {
  runtime.meter.chargeBytes(std::min(left.size, right.size));
  return left.view().compare(right.view());
}

bool textsEqual(Runtime& runtime, const String& left, const String& right) {
  return left.size == right.size && compareText(runtime, left, right) == 0;
}

/// Compares two values level by level, from a list of the pairs of objects that remain.
class Comparison {
 public:
  explicit Comparison(Runtime& runtime) : runtime_(runtime) {}

  bool run(Word left, Word right) {
    if (!objectsMatch(*toObject(left), *toObject(right))) return false;
    while (!pending_.empty()) {
      const Pair pair = pending_.back();
      pending_.pop_back();
      runtime_.meter.charge(1);
      if (!isRepeat(pair) && !objectsMatch(*pair.first, *pair.second)) return false;
    }
    return true;
  }

 private:
  using Pair = std::pair<Object*, Object*>;

  /// Small comparisons are not worth the memory that `isRepeat` needs.
  static constexpr size_t kStepsBeforeRemembering = 4096;

  /// Keeps values that share their parts from taking exponential time.
  bool isRepeat(const Pair& pair) {
    if (!pair.first->isContainer() || ++steps_ < kStepsBeforeRemembering) return false;
    return (pair.first->count > 1 || pair.second->count > 1) && !seen_.insert(pair).second;
  }

  /// False if the words differ already. Two different objects are left for later.
  bool mayMatch(Word left, Word right) {
    if (left == right) return left != boxType(nullptr);
    if (!isObject(left) || !isObject(right)) return false;
    pending_.emplace_back(toObject(left), toObject(right));
    return true;
  }

  bool allMayMatch(std::span<const Word> left, const Word* right) {
    return std::equal(left.begin(), left.end(), right, [this](Word a, Word b) { return mayMatch(a, b); });
  }

  bool objectsMatch(Object& left, Object& right) {
    if (left.kind != right.kind || left.type != right.type) return false;
    if (left.isContainer() && (left.isPaged() || right.isPaged())) return pagedMatch(left, right);
    switch (left.kind) {
      case ObjectKind::BigInt:
        runtime_.meter.chargeBytes(std::abs(static_cast<BigInt&>(left).size) * sizeof(Word));
        return compareIntegers(toWord(&left), toWord(&right)) == 0;
      case ObjectKind::RawBox: return static_cast<RawBox&>(left).bits == static_cast<RawBox&>(right).bits;
      case ObjectKind::String: return match<String>(left, right);
      case ObjectKind::Reference: return match<Reference>(left, right);
      case ObjectKind::Array: return match<Array>(left, right);
      case ObjectKind::Dictionary: return match<Dictionary>(left, right);
      case ObjectKind::Composite: return match<Composite>(left, right);
      case ObjectKind::TaggedBox:
      case ObjectKind::Some:
      case ObjectKind::Path:
      case ObjectKind::Capability:
      case ObjectKind::Range:
        return allMayMatch(static_cast<Record&>(left).slots(), static_cast<Record&>(right).slots().data());
      default: return false;
    }
  }

  bool pagedMatch(const Object& left, const Object& right) {
    const auto length = [](const Object& container) -> size_t {
      if (container.kind == ObjectKind::Array) return lengthOf(static_cast<const Array&>(container));
      return static_cast<const Dictionary&>(container).length;
    };
    if (length(left) != length(right)) return false;
    // What is left for later is held by the leaves, and so outlives these.
    return objectsMatch(unpaged(runtime_, toWord(&left)).as<Object>(),
                        unpaged(runtime_, toWord(&right)).as<Object>());
  }

  template <class T>
  bool match(const Object& left, const Object& right) {
    return contentsMatch(static_cast<const T&>(left), static_cast<const T&>(right));
  }

  bool contentsMatch(const String& left, const String& right) { return textsEqual(runtime_, left, right); }

  /// References are equal when they point at the same place, whatever is in it.
  bool contentsMatch(const Reference& left, const Reference& right) {
    if (left.isStorage()) return left.account == right.account && mayMatch(left.path(), right.path());
    return !left.isDead() && left.target == right.target;
  }

  bool contentsMatch(const Array& left, const Array& right) {
    if (left.length != right.length) return false;
    const size_t bytes = left.length * elementSize(left.packing());
    runtime_.meter.chargeBytes(bytes);
    if (left.packing() != Packing::Counted) return std::memcmp(left.data, right.data, bytes) == 0;
    return allMayMatch(left.elements<Word>(), right.elements<Word>().data());
  }

  bool contentsMatch(const Dictionary& left, const Dictionary& right) {
    if (left.length != right.length) return false;
    runtime_.meter.charge(left.used);
    return std::ranges::all_of(left.allEntries(), [&](const Dictionary::Entry& entry) {
      if (!entry.isLive()) return true;
      const Dictionary::Entry* other = findWord(runtime_, right, entry.key);
      if (other == nullptr) return false;
      return left.hasRawValues() ? entry.value == other->value : mayMatch(entry.value, other->value);
    });
  }

  bool contentsMatch(const Composite& left, const Composite& right) {
    const Layout& layout = left.layout();
    const size_t counted = layout.countedSlots;
    return std::equal(left.slots() + counted, left.slots() + layout.slotCount, right.slots() + counted) &&
           allMayMatch({left.slots(), counted}, right.slots());
  }

  Runtime& runtime_;
  std::vector<Pair> pending_;
  std::set<Pair> seen_;
  size_t steps_ = 0;
};

}  // namespace

bool valuesEqual(Runtime& runtime, Word left, Word right) {
  left = withoutSomes(left);
  right = withoutSomes(right);
  // A type that could not be loaded equals nothing, not even itself.
  if (left == right) return left != boxType(nullptr);
  if (!isObject(left) || !isObject(right) || toObject(left)->type != toObject(right)->type) return false;
  if (toObject(left)->kind != ObjectKind::String) return Comparison(runtime).run(left, right);
  return isObjectOf(right, ObjectKind::String) &&
         textsEqual(runtime, *toObject<String>(left), *toObject<String>(right));
}

int compareValues(Runtime& runtime, Word left, Word right) {
  const TypeKind kind = kindOf(left);
  if (kind == kindOf(right)) {
    if (isConcreteNumber(kind))
      return compareNumbers(kind, unboxScalar(left, kind), unboxScalar(right, kind));
    if (kind == TypeKind::Bool) return static_cast<int>(immediatePayload(left) - immediatePayload(right));
    if (kind == TypeKind::String || kind == TypeKind::Character) {
      return compareText(runtime, *toObject<String>(left), *toObject<String>(right));
    }
  }
  raise(AbortCode::InvalidOperands,
        "`" + displayName(typeOf(runtime, left)) + "` and `" + displayName(typeOf(runtime, right)) + "`");
}

}  // namespace cvm
