#include "host/testing/properties/replica.h"

#include <cstring>

#include "runtime/ownership.h"
#include "runtime/paged.h"

namespace cvm {
namespace {

/// Whether it can change, or can hold what can.
bool needsCopy(const Object& object) {
  switch (object.kind) {
    case ObjectKind::Some:
    case ObjectKind::Cell:
    case ObjectKind::RawCell:
    case ObjectKind::Closure:
    case ObjectKind::Array:
    case ObjectKind::Dictionary: return true;
    case ObjectKind::Composite: return !object.type->isComposite(CompositeKind::Enum);
    case ObjectKind::Reference: return !static_cast<const Reference&>(object).isDead();
    default: return false;
  }
}

}  // namespace

Value Replica::copy(Word original) {
  Value copied = counterpart(original);
  const auto redirect = [this](Word& part) { release(std::exchange(part, counterpart(part).take())); };
  while (!unfinished_.empty()) {
    Object& object = *unfinished_.back();
    unfinished_.pop_back();
    if (object.kind == ObjectKind::Closure) {
      for (Word& capture : static_cast<Closure&>(object).captures()) redirect(capture);
    } else if (object.kind != ObjectKind::RawCell) {
      forEachPart(object, redirect);
    }
  }
  return copied;
}

Value Replica::counterpart(Word original) {
  if (!isObject(original) || !needsCopy(*toObject(original))) return Value::share(original);
  Object& object = *toObject(original);
  if (const auto known = copies_.find(&object); known != copies_.end()) return known->second;
  if (object.kind == ObjectKind::Reference) return counterpartOfReference(static_cast<Reference&>(object));
  const Value& copied = copies_.emplace(&object, shallowCopy(object)).first->second;
  unfinished_.push_back(&copied.as<Object>());
  return copied;
}

// An anchor hangs under those of the containers around its target, so they are made first, from the outside
// in.
Value Replica::counterpartOfReference(Reference& original) {
  if (original.isStorage()) {
    return copies_[&original] =
               makeStorageReference(runtime_, original.account, Value::share(original.path()), original.type);
  }
  std::vector<const Reference*> chain;
  for (const Reference* each = &original; each != nullptr && !copies_.contains(each); each = each->parent)
    chain.push_back(each);
  for (; !chain.empty(); chain.pop_back()) {
    const Reference& each = *chain.back();
    Reference* parent = each.parent != nullptr ? &copies_.at(each.parent).as<Reference>() : nullptr;
    Value copied = makeReference(runtime_, counterpart(each.target).word(), parent);
    if (each.hasAccount) {
      copied.as<Reference>().account = each.account;
      copied.as<Reference>().hasAccount = true;
    }
    copies_.emplace(&each, std::move(copied));
  }
  return copies_.at(&original);
}

Value Replica::shallowCopy(Object& original) {
  if (original.kind == ObjectKind::Closure) {
    auto& source = static_cast<Closure&>(original);
    const size_t bytes = (source.captureCount + source.rawCount) * sizeof(Word);
    auto* closure = runtime_.heap.make<Closure>(ObjectKind::Closure, source.type, bytes);
    closure->routine = source.routine;
    closure->captureCount = source.captureCount;
    closure->rawCount = source.rawCount;
    std::memcpy(trailing<Word>(closure), trailing<Word>(&source), bytes);
    for (const Word capture : closure->captures()) retain(capture);
    return Value::adopt(closure);
  }
  if (original.kind == ObjectKind::Cell || original.kind == ObjectKind::RawCell) {
    const Word content = static_cast<Record&>(original)[0];
    auto* cell = runtime_.heap.make<Record>(original.kind, original.type, sizeof(Word));
    cell->detail = 1;
    (*cell)[0] = original.kind == ObjectKind::Cell ? retain(content) : content;
    return Value::adopt(cell);
  }
  return Value::adopt(copyShallow(runtime_, original));
}

}  // namespace cvm
