// `Account.Storage`: values under storage paths, and iteration over paths.
#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/dynamic_type.h"
#include "runtime/entitlements.h"
#include "runtime/ownership.h"
#include "runtime/text/string.h"
#include "stdlib/account/controllers.h"
#include "stdlib/catalog.h"

namespace cvm {
namespace {

RecordKey keyArgument(const NativeCall& call, size_t index) {
  return {receiverAddress(call), Domain::Storage, pathArgument(call, index)};
}

void requireStoredType(Runtime& runtime, const RecordKey& key, Word stored, const Type* expected) {
  const Type* actual = typeOf(runtime, stored);
  if (isSubtype(actual, expected)) return;
  raise(AbortCode::StoredValueTypeMismatch, describeMismatch(expected, actual) + " at " + describePlace(key));
}

/// The stored value as a present `T?`, with no more entitlements than `T` has.
Value presentAs(Runtime& runtime, const Value& stored, const Type* type) {
  return makeSome(runtime, restrictEntitlements(runtime, stored.word(), type));
}

/// Whether there is a stored type, and none of its parts is gone or in a contract that no longer compiles.
bool isUsable(Runtime& runtime, const Type* type) {
  return type != nullptr && runtime.standIns.partOf(type) == nullptr;
}

/// As on Flow, a walk passes over a capability whose target cannot be loaded.
bool leadsToBrokenValue(Runtime& runtime, AccountRecords& records, const RecordKey& key) {
  const Word capability = records.find(key)->target;
  const std::optional<Value> path = storagePathBehind(runtime, records, *toObject<Record>(capability));
  if (!path) return false;
  const uint64_t address = capabilityAddress(*toObject<Record>(capability));
  const Type* target = records.typeAt({address, Domain::Storage, identifierOf(path->as<Record>())});
  return target != nullptr && !isUsable(runtime, target);
}

Value save(NativeCall& call) {
  AccountRecords& records = recordsOf(call);
  const RecordKey key = keyArgument(call, 2);
  if (records.contains(key)) raiseOverwrite(key);
  records.put(key, call.any(1));
  return {};
}

Value load(NativeCall& call) {
  const RecordKey key = keyArgument(call, 1);
  const std::optional<Value> value = recordsOf(call).take(key);
  if (!value) return Value::nil();
  requireStoredType(call.runtime(), key, value->word(), call.typeArgument(0));
  return presentAs(call.runtime(), *value, call.typeArgument(0));
}

Value copy(NativeCall& call) {
  Runtime& runtime = call.runtime();
  const RecordKey key = keyArgument(call, 1);
  const Reference* root = recordsOf(call).find(key);
  if (root == nullptr) return Value::nil();
  if (isResource(call.typeArgument(0))) call.refuse();
  requireStoredType(runtime, key, root->target, call.typeArgument(0));
  return presentAs(runtime, transfer(runtime, root->target), call.typeArgument(0));
}

Value borrow(NativeCall& call) {
  Runtime& runtime = call.runtime();
  const RecordKey key = keyArgument(call, 1);
  const Reference* root = recordsOf(call).find(key);
  if (root == nullptr) return Value::nil();
  if (isObjectOf(root->target, ObjectKind::Reference)) {
    raise(AbortCode::NestedReference, describePlace(key) + " holds a reference");
  }
  const Type* wanted = call.typeArgument(0);
  const Type* borrowed = wanted->is(TypeKind::Reference) ? wanted->element : wanted;
  requireStoredType(runtime, key, root->target, borrowed);
  return makeStorageReference(runtime, key.address, call.any(1), borrowed);
}

Value check(NativeCall& call) {
  const Type* type = recordsOf(call).typeAt(keyArgument(call, 1));
  return Value::boolean(isUsable(call.runtime(), type) && isSubtype(type, call.typeArgument(0)));
}

Value typeAtPath(NativeCall& call) {
  const Type* type = recordsOf(call).typeAt(keyArgument(call, 1));
  return type == nullptr ? Value::nil() : Value::type(type);
}

template <Domain Where>
constexpr TypeKind kPathKind = Where == Domain::Public ? TypeKind::PublicPath : TypeKind::StoragePath;

template <Domain Where>
Value pathNamed(Runtime& runtime, std::string_view name) {
  return makePath(runtime, kPathKind<Where>, makeString(runtime, name));
}

template <Domain Where>
Value getPaths(NativeCall& call) {
  Runtime& runtime = call.runtime();
  const std::vector<std::string> names = recordsOf(call).names({receiverAddress(call), Where, {}});
  Value paths = makeArray(runtime, runtime.types.array(primitive(kPathKind<Where>)), names.size());
  for (const std::string& name : names) {
    appendWord(runtime, paths.as<Array>(), pathNamed<Where>(runtime, name).word());
  }
  return paths;
}

template <Domain Where>
Value forEachPath(NativeCall& call) {
  AccountRecords& records = recordsOf(call);
  const uint64_t address = receiverAddress(call);
  const Value function = call.any(1);
  for (std::optional<std::string> name; (name = records.nextName({address, Where, {}}, name));) {
    const RecordKey key{address, Where, *name};
    const Type* type = records.typeAt(key);
    if (!isUsable(call.runtime(), type)) continue;
    if (type->is(TypeKind::Capability) && leadsToBrokenValue(call.runtime(), records, key)) continue;
    const size_t changes = records.changedKeys().size();
    if (!visitWith(call, function, {pathNamed<Where>(call.runtime(), *name), Value::type(type)})) break;
    if (records.changedKeys().size() != changes) {
      raise(AbortCode::StorageMutatedDuringIteration, "return false from the function after a change");
    }
  }
  return {};
}

Value getUsed(NativeCall& call) {
  return boxUInt64(call.runtime(), recordsOf(call).bytesUsed(receiverAddress(call)));
}

/// Storage is not paid for, so it has no limit.
Value getCapacity(NativeCall& call) { return boxUInt64(call.runtime(), UINT64_MAX); }

constexpr std::string_view kOwner = "Account.Storage";
// Loading a value may link the contract that declares its type.
constexpr uint8_t kLoads = Builtin::kCallsBack;

constexpr Builtin kRows[] = {
    {kOwner, "used", "let used: UInt64", getUsed},
    {kOwner, "capacity", "let capacity: UInt64", getCapacity},
    {kOwner, "publicPaths", "let publicPaths: [PublicPath]", getPaths<Domain::Public>},
    {kOwner, "storagePaths", "let storagePaths: [StoragePath]", getPaths<Domain::Storage>},
    {kOwner, "save", "access(Storage | SaveValue) fun save<T: Storable>(_ value: T, to: StoragePath)", save,
     Builtin::kCallsBack},
    {kOwner, "type", "view fun type(at path: StoragePath): Type?", typeAtPath, kLoads},
    {kOwner, "load", "access(Storage | LoadValue) fun load<T: Storable>(from: StoragePath): T?", load,
     kLoads},
    {kOwner, "copy", "access(Storage | CopyValue) view fun copy<T: AnyStruct>(from: StoragePath): T?", copy,
     kLoads},
    {kOwner, "check", "view fun check<T: Any>(from: StoragePath): Bool", check, kLoads},
    {kOwner, "borrow", "access(Storage | BorrowValue) view fun borrow<T: &Any>(from: StoragePath): T?",
     borrow, kLoads},
    {kOwner, "forEachPublic", "fun forEachPublic(_ function: fun(PublicPath, Type): Bool)",
     forEachPath<Domain::Public>, Builtin::kCallsBack},
    {kOwner, "forEachStored", "fun forEachStored(_ function: fun(StoragePath, Type): Bool)",
     forEachPath<Domain::Storage>, Builtin::kCallsBack},
};

}  // namespace

BuiltinCatalog::Group storageBuiltins() { return kRows; }

}  // namespace cvm
