#include "host/ledger/working_set.h"

#include <algorithm>

#include "host/support/files.h"
#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/dynamic_type.h"
#include "runtime/number/format.h"
#include "runtime/ownership.h"
#include "stdlib/account/account_values.h"

namespace cvm {
namespace {

std::string describeRecord(const RecordKey& key) {
  if (key.domain == Domain::Storage || key.domain == Domain::Public) return describePlace(key);
  if (key.domain == Domain::Contract) return "the contract " + std::string(key.name);
  return "a record of account " + addressToString(key.address);
}

bool isInboxEntry(Word any) {
  if (!isObjectOf(any, ObjectKind::Array)) return false;
  const auto& entry = *toObject<Array>(any);
  return entry.type->element->is(TypeKind::AnyStruct) && entry.length == 2 &&
         kindOf(entry.load(0)) == TypeKind::Address && kindOf(entry.load(1)) == TypeKind::Capability;
}

/// Whether a value is of the kind that the built-ins count on finding under its key.
bool belongsAt(const RecordKey& key, Word any) {
  const std::string_view id = isObjectOf(any, ObjectKind::Composite) ? toObject(any)->type->id : "";
  switch (key.domain) {
    case Domain::Public: return kindOf(any) == TypeKind::Capability;
    case Domain::Inbox: return isInboxEntry(any);
    case Domain::Controller:
      return id == "StorageCapabilityController" || id == "AccountCapabilityController";
    case Domain::Key: return id == "AccountKey";
    case Domain::Counter: return kindOf(any) == TypeKind::UInt64;
    case Domain::Contract: return !id.empty() && id == key.name;
    default: return true;
  }
}

}  // namespace

template <class Read>
auto WorkingSet::readRecord(const RecordKey& key, Read read) {
  try {
    return read();
  } catch (const MalformedRecord& problem) {
    throw FileError("cannot use " + store_.name() + ": it is damaged (" + describeRecord(key) + ": " +
                    problem.what() + ")");
  } catch (Abort& abort) {
    abort.message += ", in " + describeRecord(key);
    throw;
  }
}

void WorkingSet::begin(Runtime& runtime) {
  runtime_ = &runtime;
  runtime.storage = this;
}

std::string_view WorkingSet::currentBytes(const RecordKey& key, const Slot& slot) {
  if (!slot.isLive) return slot.stored;
  if (slot.root.isNil()) return slot.written;
  const auto builtins =
      static_cast<BuiltinComposites>(key.domain == Domain::Controller || key.domain == Domain::Key);
  return readRecord(key, [&]() -> std::string_view {
    return encoder_.encode(*runtime_, slot.root.as<Reference>().target, builtins);
  });
}

void WorkingSet::collectChanges(std::vector<Change>& changes) {
  for (const auto& [key, slot] : slots_) {
    // A published capability cannot be changed in place.
    if (key.domain == Domain::Public && !slot.wasPut && !slot.isEmpty()) continue;
    const std::string_view bytes = currentBytes(key, slot);
    if (bytes != slot.stored) changes.push_back({key, std::string(bytes)});
  }
}

void WorkingSet::requireStorable() {
  for (const auto& [key, slot] : slots_) {
    if (key.domain == Domain::Storage && slot.wasPut) currentBytes(key, slot);
  }
}

void WorkingSet::forgetAbsences() {
  for (auto& [key, slot] : slots_) {
    if (!slot.isLive && slot.stored.empty()) slot.stored = store_.read(key);
  }
}

// A reference that outlives the run, as in an interactive session, must not lead to a resource's copy.
void WorkingSet::clear() noexcept {
  for (auto& [key, slot] : slots_) {
    if (slot.root.isNil()) continue;
    auto& root = slot.root.as<Reference>();
    root.hasAccount = false;
    const Word payload = withoutSomes(root.target);
    if (isObject(payload) && toObject(payload)->isContainer()) {
      invalidateReferences(*toObject<Container>(payload));
    }
  }
  slots_.clear();
}

WorkingSet::Slot& WorkingSet::slotOf(const RecordKey& key) {
  const auto place = slots_.lower_bound(key);
  if (place != slots_.end() && RecordKey(place->first) == key) return place->second;
  return slots_.emplace_hint(place, OwnedKey(key), Slot{store_.read(key)})->second;
}

WorkingSet::Slot& WorkingSet::load(const RecordKey& key) {
  Slot& slot = slotOf(key);
  if (slot.isLive || slot.stored.empty()) return slot;
  const auto decode = [&] {
    Value value = decodeValue(*runtime_, types_, slot.stored);
    if (!belongsAt(key, value.word())) throw MalformedRecord("it holds the wrong kind of value");
    return value;
  };
  setRoot(slot, key.address, readRecord(key, decode));
  return slot;
}

void WorkingSet::setRoot(Slot& slot, uint64_t address, Value value) {
  Word place = value.take();
  makeUnique(*runtime_, place);
  value = Value::adopt(place);
  slot.root = makeReference(*runtime_, place);
  slot.root.as<Reference>().account = address;
  slot.root.as<Reference>().hasAccount = true;
  slot.isLive = true;
  slot.knownSupertype = nullptr;
}

std::string WorkingSet::readBytes(const RecordKey& key) {
  const auto found = slots_.find(key);
  return found == slots_.end() ? store_.read(key) : std::string(currentBytes(key, found->second));
}

void WorkingSet::writeBytes(const RecordKey& key, std::string bytes) {
  Slot& slot = slotOf(key);
  slot.written = std::move(bytes);
  slot.isLive = true;
}

void WorkingSet::discard(const RecordKey& key) {
  Slot& slot = slotOf(key);
  slot.root = Value::nil();
  slot.isLive = true;
}

bool WorkingSet::contains(const RecordKey& key) { return !slotOf(key).isEmpty(); }

Reference* WorkingSet::find(const RecordKey& key) {
  const Slot& slot = load(key);
  return slot.root.isNil() ? nullptr : &slot.root.as<Reference>();
}

const Type* WorkingSet::typeAt(const RecordKey& key) {
  const Slot& slot = slotOf(key);
  if (slot.isEmpty()) return nullptr;
  if (slot.isLive) return typeOf(*runtime_, slot.root.as<Reference>().target);
  return readRecord(key, [&] { return decodeTypeOfValue(*runtime_, types_, slot.stored); });
}

void WorkingSet::put(const RecordKey& key, Value value) {
  runtime_->meter.charge(1);
  Slot& slot = slotOf(key);
  setRoot(slot, key.address, std::move(value));
  slot.wasPut = true;
  ++changeCount_;
}

std::optional<Value> WorkingSet::take(const RecordKey& key) {
  Slot& slot = load(key);
  if (slot.root.isNil()) return std::nullopt;
  auto& root = slot.root.as<Reference>();
  root.hasAccount = false;
  const Value value = Value::share(root.target);
  // Letting go of the root first spares a struct that nothing else refers to from being copied.
  slot.root = Value::nil();
  ++changeCount_;
  return transfer(*runtime_, value.word());
}

std::vector<std::string> WorkingSet::names(const RecordKey& prefix) {
  std::vector<std::string> names = store_.names(prefix);
  std::erase_if(names, [&](const std::string& name) {
    return slots_.contains(RecordKey{prefix.address, prefix.domain, name});
  });
  const auto untouched = static_cast<ptrdiff_t>(names.size());
  for (auto slot = slots_.lower_bound(prefix);
       slot != slots_.end() && RecordKey(slot->first).startsWith(prefix); ++slot) {
    if (!slot->second.isEmpty()) names.push_back(slot->first.name);
  }
  std::inplace_merge(names.begin(), names.begin() + untouched, names.end());
  if (holdsValues(prefix.domain)) runtime_->meter.charge(names.size());
  return names;
}

uint64_t WorkingSet::bytesUsed(uint64_t address) {
  uint64_t total = store_.bytesUsed(address);
  for (auto slot = slots_.lower_bound(RecordKey{address, Domain::Storage, {}});
       slot != slots_.end() && slot->first.address == address; ++slot) {
    const auto& [key, content] = *slot;
    total += footprintOf(key.name, currentBytes(key, content)) - footprintOf(key.name, content.stored);
  }
  return total;
}

Reference& WorkingSet::resolve(const Reference& storageReference) {
  const RecordKey key{storageReference.account, Domain::Storage,
                      identifierOf(*toObject<Record>(storageReference.path()))};
  Slot& slot = load(key);
  if (slot.root.isNil()) raise(AbortCode::NothingStored, describePlace(key) + " is empty");
  auto& root = slot.root.as<Reference>();
  if (slot.knownSupertype == storageReference.type) return root;
  if (isObjectOf(root.target, ObjectKind::Reference)) {
    raise(AbortCode::NestedReference, describePlace(key) + " holds a reference");
  }
  const Type* actual = typeOf(*runtime_, root.target);
  if (!isSubtype(actual, storageReference.type)) {
    raise(AbortCode::Dereference,
          describeMismatch(storageReference.type, actual) + " at " + describePlace(key));
  }
  slot.knownSupertype = storageReference.type;
  return root;
}

}  // namespace cvm
