// The walk and the measuring each keep a stack of cursors, one for each object that is open.
#include "runtime/value_walk.h"

#include <optional>
#include <unordered_map>
#include <unordered_set>

#include "runtime/array.h"
#include "runtime/dictionary.h"
#include "runtime/ownership.h"
#include "runtime/paged.h"
#include "runtime/range.h"

namespace cvm {
namespace {

constexpr size_t kPartsBeforeMeasuring = 4096;
constexpr size_t kUsualDepth = 8;

/// Yields the parts of one object. The caller keeps the object alive.
class PartCursor {
 public:
  PartCursor(Object& whole, bool yieldsUnset) : whole_(&whole), yieldsUnset_(yieldsUnset) {}

  Object& whole() const { return *whole_; }
  size_t count() const { return count_; }
  /// The name of the part that `next` gave last.
  std::string_view name() const { return name_; }

  std::optional<Value> next(Runtime& runtime) {
    std::optional<Value> part = fetch(runtime);
    if (part) ++count_;
    return part;
  }

 private:
  std::optional<Value> fetch(Runtime& runtime) {
    switch (whole_->kind) {
      case ObjectKind::Array: {
        const auto& array = static_cast<Array&>(*whole_);
        if (count_ == array.length) return std::nullopt;
        return elementAt(runtime, array, count_);
      }
      case ObjectKind::Dictionary: return fetchEntry(runtime, static_cast<Dictionary&>(*whole_));
      case ObjectKind::Composite: return fetchField(runtime, static_cast<Composite&>(*whole_));
      case ObjectKind::Reference:
        if (count_ != 0) return std::nullopt;
        return Value::share(dereference(runtime, static_cast<Reference&>(*whole_)));
      case ObjectKind::Range: name_ = kRangeFields[count_ % kRangeFields.size()]; [[fallthrough]];
      case ObjectKind::Some:
        if (count_ == whole_->detail) return std::nullopt;
        return Value::share(static_cast<Record&>(*whole_)[count_]);
      default: return std::nullopt;
    }
  }

  std::optional<Value> fetchEntry(Runtime& runtime, const Dictionary& dictionary) {
    if (count_ % 2 == 1) return valueOf(runtime, dictionary, dictionary.entries[position_++]);
    while (position_ < dictionary.used && !dictionary.entries[position_].isLive()) ++position_;
    if (position_ == dictionary.used) return std::nullopt;
    return keyOf(runtime, dictionary, dictionary.entries[position_]);
  }

  std::optional<Value> fetchField(Runtime& runtime, const Composite& composite) {
    const std::vector<Layout::Field>& fields = composite.layout().fields;
    while (position_ < fields.size()) {
      const Layout::Field& field = fields[position_++];
      name_ = field.name;
      if (isSet(composite, field)) return fieldOf(runtime, composite, field);
      if (yieldsUnset_) return Value::adopt(kAbsent);
    }
    name_ = {};
    const std::span<Word> attachments = attachmentsOf(composite);
    if (position_ - fields.size() == attachments.size()) return std::nullopt;
    return Value::share(attachments[position_++ - fields.size()]);
  }

  Object* whole_;
  bool yieldsUnset_;
  size_t position_ = 0;
  size_t count_ = 0;
  std::string_view name_;
};

/// An object whose parts are being visited.
struct Frame {
  Frame(Runtime& runtime, const Value& value, bool yieldsUnset = false)
      : holder(unpaged(runtime, value.word())), cursor(holder.as<Object>(), yieldsUnset) {}

  Value holder;
  PartCursor cursor;
  size_t bytes = 0;  // Measured so far.
};

size_t saturatingSum(size_t left, size_t right) { return left + right < left ? SIZE_MAX : left + right; }

/// A lower bound on the text of an object, without that of the parts that need a visit.
size_t ownBytes(const Object& object) {
  constexpr size_t kDelimiters = 2;
  constexpr size_t kShortestElement = 3;
  switch (object.kind) {
    case ObjectKind::String: return static_cast<const String&>(object).size;
    case ObjectKind::BigInt: return std::abs(static_cast<const BigInt&>(object).size) * sizeof(Word);
    case ObjectKind::Array:
      return kDelimiters + lengthOf(static_cast<const Array&>(object)) * kShortestElement;
    default: return kDelimiters;
  }
}

bool needsVisit(const Object& object) {
  if (object.kind == ObjectKind::Array)
    return static_cast<const Array&>(object).packing() == Packing::Counted;
  if (object.kind == ObjectKind::Reference) return static_cast<const Reference&>(object).target != kAbsent;
  return object.isContainer() || object.kind == ObjectKind::Some;
}

class Walk {
 public:
  Walk(Runtime& runtime, ValueVisitor& visitor) : runtime_(runtime), visitor_(visitor) {}

  void run(Word root) {
    visit(Value::share(root));
    for (size_t steps = 0; !stack_.empty(); ++steps) {
      if (steps == kPartsBeforeMeasuring) runtime_.heap.require(expandedBytes(runtime_, root));
      runtime_.meter.charge(1);
      advance();
    }
  }

 private:
  void advance() {
    PartCursor& cursor = stack_.back().cursor;
    if (std::optional<Value> part = cursor.next(runtime_)) {
      visitor_.beforePart(cursor.whole(), {cursor.count() - 1, cursor.name()}, part->word());
      return visit(*part);
    }
    visitor_.leave(cursor.whole(), cursor.count());
    if (cursor.whole().kind == ObjectKind::Reference) openReferences_.erase(toWord(&cursor.whole()));
    stack_.pop_back();
  }

  void visit(const Value& value) {
    requireLoaded(value.word());
    const bool isReference = isObjectOf(value.word(), ObjectKind::Reference);
    if (isReference && openReferences_.contains(value.word())) return visitor_.cycle();
    if (!visitor_.enter(value.word())) return;
    if (isReference) openReferences_.insert(value.word());
    stack_.reserve(kUsualDepth);
    stack_.emplace_back(runtime_, value, visitor_.seesUnsetFields());
  }

  Runtime& runtime_;
  ValueVisitor& visitor_;
  std::vector<Frame> stack_;
  std::unordered_set<Word> openReferences_;
};

}  // namespace

void walkValue(Runtime& runtime, Word any, ValueVisitor& visitor) { Walk(runtime, visitor).run(any); }

size_t expandedBytes(Runtime& runtime, Word any) {
  // An object counts as zero while it is being measured, which cuts cycles.
  std::unordered_map<const Object*, size_t> measured;
  std::vector<Frame> stack;
  size_t total = 0;
  const auto add = [&](size_t bytes) {
    size_t& sum = stack.empty() ? total : stack.back().bytes;
    sum = saturatingSum(sum, bytes);
  };
  for (std::optional<Value> part = Value::share(any);; part = stack.back().cursor.next(runtime)) {
    if (!part) {
      const size_t bytes = stack.back().bytes;
      if (const auto slot = measured.find(&stack.back().cursor.whole()); slot != measured.end()) {
        slot->second = bytes;
      }
      stack.pop_back();
      add(bytes);
    } else if (isObject(part->word())) {
      const Object& object = part->as<Object>();
      add(ownBytes(object));
      // A Some may be a temporary. `part` holds one count, so a shared object has more than two.
      const bool isShared = object.count > 2 && object.kind != ObjectKind::Some;
      if (const auto known = measured.find(&object); known != measured.end()) {
        add(known->second);
      } else if (needsVisit(object)) {
        if (isShared || object.kind == ObjectKind::Reference) measured.emplace(&object, 0);
        stack.emplace_back(runtime, *part);
      }
    }
    if (stack.empty()) return total;
  }
}

}  // namespace cvm
