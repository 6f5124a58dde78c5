#include "host/ledger/working_set.h"

#include <algorithm>

#include "host/ledger/paging/record_writer.h"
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

/// Nothing can be done with a container whose own type is gone, so it is not handed out.
void requireKnownType(Runtime& runtime, Word any) {
  const Word payload = withoutSomes(any);
  if (!isObject(payload) || !toObject(payload)->isContainer()) return;
  if (const Type* missing = runtime.standIns.partOf(toObject(payload)->type)) raiseMissing(missing);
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

// The life of a run.

void WorkingSet::begin(Runtime& runtime) {
  runtime_ = &runtime;
  runtime.storage = this;
  pager_.begin(runtime);
}

std::string_view WorkingSet::currentBytes(RecordWriter& writer, const Touched& record) {
  const Slot& slot = record.second;
  if (!slot.isLive) return slot.stored;
  if (slot.root.isNil()) return slot.written;
  return readRecord(record.first, [&]() -> std::string_view {
    const bool isAsStored = slot.imprint && !writer.hasChanged(slot.value(), *slot.imprint);
    return isAsStored ? slot.stored : writer.encode(record.first, slot.value());
  });
}

void WorkingSet::collectChanges(std::vector<Change>& changes) {
  RecordWriter writer(pager_, encoder_, sizes_);
  for (Touched& record : slots_) {
    auto& [key, slot] = record;
    const std::string_view bytes = currentBytes(writer, record);
    if (bytes.data() == slot.stored.data()) continue;
    if (slot.isWorthKeeping && !slot.root.isNil()) slot.written = bytes;
    if (bytes == slot.stored) continue;
    changes.push_back({key, std::string(bytes)});
    if (mayHavePages(key.domain)) writer.pages().noteRecord(slot.stored, bytes);
  }
  writer.pages().finish(changes);
  if (holding_ != Holding::AcrossRuns) return;
  releaseSlots();
  pager_.loadAll();
}

void WorkingSet::requireStorable() {
  RecordWriter writer(pager_, encoder_, sizes_);
  for (const Touched& record : slots_) {
    if (record.first.domain == Domain::Storage && record.second.wasPut) currentBytes(writer, record);
  }
}

bool WorkingSet::end() noexcept {
  releaseSlots();
  bool isWhole = true;
  try {
    if (holding_ == Holding::AcrossRuns && runtime_ != nullptr) {
      const Meter::Pause unmetered(runtime_->meter);
      pager_.loadAll();
    }
  } catch (...) {
    isWhole = false;
  }
  pager_.abandonAll();
  return isWhole;
}

void WorkingSet::forgetMachine() noexcept {
  releaseSlots();
  pager_.abandonAll();
  cache_.clear();
  replacedTypes_ = 0;
  runtime_ = nullptr;
}

// A reference that outlives the run, as in an interactive session, must not lead to a resource's copy.
void WorkingSet::releaseSlots() noexcept {
  for (auto& [key, slot] : slots_) {
    if (slot.root.isNil()) continue;
    slot.root.as<Reference>().hasAccount = false;
    offerToCache(slot);
    if (slot.root.isNil()) continue;
    const Word payload = withoutSomes(slot.value());
    if (isObject(payload) && toObject(payload)->isContainer())
      invalidateReferences(*toObject<Container>(payload));
  }
  clearSlots();
}

void WorkingSet::clearSlots() noexcept {
  slots_.clear();
  slotMemory_.release();
  changedKeys_.clear();
  newlyWatched_.clear();
  if (!usage_.empty()) usage_ = decltype(usage_)();  // Clearing would cost each later run all of its buckets.
}

// Whether the run commits makes no difference: a value and its record belong together in any case.
void WorkingSet::offerToCache(Slot& slot) noexcept try {
  const bool hasSameTypes = runtime_->standIns.isEmpty() && runtime_->types.replacedCount() == replacedTypes_;
  if (!slot.isWorthKeeping || !slot.imprint || !hasSameTypes) return;
  const Word value = slot.value();
  const bool isChanged = !slot.written.empty();
  std::string& bytes = isChanged ? slot.written : slot.stored;
  if (!headOf(bytes).links.empty() || !(isChanged || slot.imprint->matches(value))) return;
  if (isHeldElsewhere(slot.root.as<Reference>())) return;
  cache_.keep({std::move(bytes), Value::share(value), isChanged ? Imprint(value) : std::move(*slot.imprint)});
  slot.root = Value::nil();
} catch (const std::bad_alloc&) {
  cache_.clear();
}

void WorkingSet::forgetAbsences() {
  for (auto& [key, slot] : slots_) {
    if (!slot.isLive && slot.stored.empty()) slot.stored = store_.read(key);
  }
  for (auto& [address, usage] : usage_) usage.stored.reset();
}

WorkingSet::Saved WorkingSet::save() const {
  Saved saved;
  for (const auto& [key, slot] : slots_)
    saved.push_back({key, slot.stored, slot.written, slot.isLive, slot.root});
  return saved;
}

void WorkingSet::restore(const Saved& saved, const std::function<Value(Word)>& rootFor) {
  clearSlots();
  for (const SavedRecord& each : saved) {
    Slot& slot = watch(*slots_.emplace_hint(slots_.end(), each.key, each.stored));
    slot.written = each.written;
    slot.isLive = each.isLive;
    slot.root = rootFor(each.root.word());
  }
}

// Single records.

WorkingSet::Touched& WorkingSet::recordOf(const RecordKey& key) {
  const auto place = slots_.lower_bound(key);
  if (place != slots_.end() && RecordKey(place->first) == key) return *place;
  return *slots_.emplace_hint(place, std::piecewise_construct, std::tuple(key), std::tuple(store_.read(key)));
}

WorkingSet::Slot& WorkingSet::watch(Touched& record) {
  if (!record.second.isWatched) newlyWatched_.push_back(&record);
  record.second.isWatched = true;
  return record.second;
}

WorkingSet::Touched& WorkingSet::load(const RecordKey& key) {
  Touched& record = recordOf(key);
  Slot& slot = watch(record);
  if (!slot.isLive && !slot.stored.empty()) readRecord(key, [&] { decode(key, slot); });
  return record;
}

void WorkingSet::decode(const RecordKey& key, Slot& slot) {
  const size_t replacedTypes = runtime_->types.replacedCount();
  if (std::exchange(replacedTypes_, replacedTypes) != replacedTypes) cache_.clear();
  // Under a test, the bytes may have been read before a commit that deleted their pages.
  if (holding_ == Holding::AcrossCommits && !headOf(slot.stored).links.empty())
    slot.stored = store_.read(key);
  if (slot.stored.empty()) return;
  std::optional<ValueCache::Entry> kept = cache_.take(slot.stored);
  if (kept) runtime_->meter.chargeBytes(slot.stored.size());
  Value value =
      kept ? std::move(kept->value)
           : decodeValue(*runtime_, types_, slot.stored, mayHavePages(key.domain) ? &pager_ : nullptr);
  requireKnownType(*runtime_, value.word());
  if (!belongsAt(key, value.word())) throw MalformedRecord("it holds the wrong kind of value");
  if (holding_ == Holding::AcrossCommits) pager_.loadAll();
  Imprint imprint = kept ? std::move(kept->imprint) : Imprint(value.word());
  setRoot(slot, key.address, std::move(value));
  slot.imprint = std::move(imprint);
  slot.isWorthKeeping = cache_.noteUse(key) || kept;
}

void WorkingSet::setRoot(Slot& slot, uint64_t address, Value value) {
  Word place = value.take();
  makeUnique(*runtime_, place);
  value = Value::adopt(place);
  slot.root = makeReference(*runtime_, place);
  slot.root.as<Reference>().account = address;
  slot.root.as<Reference>().hasAccount = true;
  slot.isLive = true;
  slot.imprint.reset();
  slot.isWorthKeeping = false;
  slot.knownSupertype = nullptr;
}

std::string WorkingSet::readBytes(const RecordKey& key) {
  const auto found = slots_.find(key);
  if (found == slots_.end()) return store_.read(key);
  return found->second.isLive ? found->second.written : found->second.stored;
}

void WorkingSet::writeBytes(const RecordKey& key, std::string bytes) {
  Slot& slot = watch(recordOf(key));
  slot.written = std::move(bytes);
  slot.isLive = true;
}

void WorkingSet::discard(const RecordKey& key) {
  Slot& slot = watch(recordOf(key));
  slot.root = Value::nil();
  slot.isLive = true;
}

bool WorkingSet::contains(const RecordKey& key) { return !recordOf(key).second.isEmpty(); }

Reference* WorkingSet::find(const RecordKey& key) {
  const Slot& slot = load(key).second;
  return slot.root.isNil() ? nullptr : &slot.root.as<Reference>();
}

const Type* WorkingSet::typeAt(const RecordKey& key) {
  const Slot& slot = recordOf(key).second;
  if (slot.isEmpty()) return nullptr;
  if (!slot.isLive) return readRecord(key, [&] { return decodeTypeOfValue(*runtime_, types_, slot.stored); });
  return isObjectOf(slot.value(), ObjectKind::Composite) ? toObject(slot.value())->type
                                                         : typeOf(*runtime_, slot.value());
}

void WorkingSet::put(const RecordKey& key, Value value) {
  runtime_->meter.charge(1);
  Touched& record = recordOf(key);
  changedKeys_.push_back(record.first);
  setRoot(watch(record), key.address, std::move(value));
  record.second.wasPut = true;
}

std::optional<Value> WorkingSet::take(const RecordKey& key) {
  auto& [ownedKey, slot] = load(key);
  if (slot.root.isNil()) return std::nullopt;
  changedKeys_.push_back(ownedKey);
  slot.root.as<Reference>().hasAccount = false;
  const Value value = Value::share(slot.value());
  // Letting go of the root first spares a struct that nothing else refers to from being copied.
  slot.root = Value::nil();
  return transfer(*runtime_, value.word());
}

// Many records.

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

std::optional<std::string> WorkingSet::nextName(const RecordKey& prefix,
                                                const std::optional<std::string>& after) {
  for (std::string from = after ? *after + '\0' : std::string(prefix.name);;) {
    runtime_->meter.charge(1);
    const RecordKey start{prefix.address, prefix.domain, from};
    std::optional<std::string> stored = store_.firstName(start);
    if (stored && !stored->starts_with(prefix.name)) stored.reset();
    const auto slot = slots_.lower_bound(start);
    const bool isTouched = slot != slots_.end() && RecordKey(slot->first).startsWith(prefix) &&
                           (!stored || slot->first.name <= *stored);
    if (!isTouched) return stored;
    if (!slot->second.isEmpty()) return slot->first.name;
    from = slot->first.name + '\0';
  }
}

// A record is measured again only if the program has had a way to it since the last time.
uint64_t WorkingSet::bytesUsed(uint64_t address) {
  for (; !newlyWatched_.empty(); newlyWatched_.pop_back())
    usage_[newlyWatched_.back()->first.address].watched.push_back(newlyWatched_.back());
  Usage& usage = usage_[address];
  RecordWriter writer(pager_, encoder_, sizes_);
  for (size_t index = usage.watched.size(); index-- > 0;) {
    auto& [key, slot] = *usage.watched[index];
    const uint64_t growth =
        footprintOf(key, currentBytes(writer, *usage.watched[index])) - footprintOf(key, slot.stored);
    usage.growth += growth - std::exchange(slot.growth, growth);
    if (!slot.root.isNil() && isHeldElsewhere(slot.root.as<Reference>())) continue;
    slot.isWatched = false;
    usage.watched[index] = usage.watched.back();
    usage.watched.pop_back();
  }
  if (!usage.stored) usage.stored = store_.bytesUsed(address);
  return *usage.stored + usage.growth;
}

Reference& WorkingSet::resolve(const Reference& storageReference) {
  const RecordKey key{storageReference.account, Domain::Storage,
                      identifierOf(*toObject<Record>(storageReference.path()))};
  Slot& slot = load(key).second;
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
