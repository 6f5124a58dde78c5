#include "stdlib/account/controllers.h"

#include <algorithm>

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/ownership.h"
#include "runtime/text/string.h"
#include "stdlib/catalog.h"

namespace cvm {
namespace {

constexpr std::string_view kStorageController = "StorageCapabilityController";
constexpr std::string_view kAccountController = "AccountCapabilityController";

/// The two kinds differ in their target: a storage path, or nil for the account itself.
enum class Kind : uint8_t { Storage, Account };

/// How the index names a target; the id of each controller follows it.
std::string indexPrefix(const Value& target) {
  return target.isNil() ? "account" : "/" + std::string(identifierOf(target.as<Record>()));
}

void addToIndex(AccountRecords& records, uint64_t address, const Value& target, uint64_t id) {
  records.put({address, Domain::ControllerIndex, indexPrefix(target) + orderedNumber(id)}, {});
}

void removeFromIndex(AccountRecords& records, uint64_t address, const Value& target, uint64_t id) {
  records.take({address, Domain::ControllerIndex, indexPrefix(target) + orderedNumber(id)});
}

/// What the names of just this target's controllers start with. An id's first byte is zero, and no path has
/// that.
std::string exactPrefix(const Value& target) { return indexPrefix(target) + '\0'; }

template <Kind Which>
Value targetArgument(const NativeCall& call) {
  return Which == Kind::Account ? Value::nil() : Value::share(&call.record(1, ObjectKind::Path));
}

template <Kind Which>
Value controllerReference(const NativeCall& call, uint64_t id) {
  const Reference* root = findController(recordsOf(call), receiverAddress(call), id);
  const std::string_view wanted = Which == Kind::Storage ? kStorageController : kAccountController;
  return root != nullptr && toObject(root->target)->type->id == wanted ? Value::share(root) : Value::nil();
}

void requireIssuable(Runtime& runtime, Kind kind, const Type* type) {
  const bool isReference = type != nullptr && type->is(TypeKind::Reference);
  if (isReference && (kind == Kind::Storage || type->element == runtime.types.find("Account"))) return;
  const std::string expected = kind == Kind::Storage ? "a reference type" : "a reference to `Account`";
  const std::string actual = type == nullptr ? "an unknown type" : "`" + displayName(type) + "`";
  raise(AbortCode::InvalidCapabilityIssueType, "expected " + expected + ", got " + actual);
}

Value issueCapability(const NativeCall& call, const Value& target, const Type* borrowType) {
  Runtime& runtime = call.runtime();
  const Kind kind = target.isNil() ? Kind::Account : Kind::Storage;
  requireIssuable(runtime, kind, borrowType);
  AccountRecords& records = recordsOf(call);
  const uint64_t address = receiverAddress(call);
  const uint64_t id = incrementCounter(call, address, "capabilities");
  const std::string name = orderedNumber(id);
  const RecordKey key{address, Domain::Controller, name};
  const Value boxedId = boxUInt64(runtime, id);
  const Value boxedAddress = boxAddress(runtime, address);
  const Value type = Value::type(borrowType);
  const Value tag = makeString(runtime, "");
  if (kind == Kind::Storage) {
    records.put(key, makeBuiltin(runtime, kStorageController, {type, boxedId, tag, target}));
    emitFlowEvent(call.machine(), "flow.StorageCapabilityControllerIssued",
                  {boxedId, boxedAddress, type, target});
  } else {
    records.put(key, makeBuiltin(runtime, kAccountController, {type, boxedId, tag}));
    emitFlowEvent(call.machine(), "flow.AccountCapabilityControllerIssued", {boxedId, boxedAddress, type});
  }
  addToIndex(records, address, target, id);
  return makeCapability(runtime, address, id, borrowType);
}

template <Kind Which>
Value issue(NativeCall& call) {
  return issueCapability(call, targetArgument<Which>(call), call.typeArgument(0));
}

template <Kind Which>
Value issueWithType(NativeCall& call) {
  return issueCapability(call, targetArgument<Which>(call), call.typeValue(call.size() - 1));
}

template <Kind Which>
Value getController(NativeCall& call) {
  return controllerReference<Which>(call, call.raw(1));
}

template <Kind Which>
Value getControllers(NativeCall& call) {
  Runtime& runtime = call.runtime();
  const Type* type = runtime.types.find(Which == Kind::Storage ? kStorageController : kAccountController);
  Value controllers = makeArray(runtime, runtime.types.array(runtime.types.reference(type)));
  const std::string prefix = exactPrefix(targetArgument<Which>(call));
  for (const std::string& name :
       recordsOf(call).names({receiverAddress(call), Domain::ControllerIndex, prefix})) {
    appendElement(runtime, controllers.as<Array>(), controllerReference<Which>(call, trailingNumber(name)));
  }
  return controllers;
}

template <Kind Which>
Value forEachController(NativeCall& call) {
  AccountRecords& records = recordsOf(call);
  const std::string prefix = exactPrefix(targetArgument<Which>(call));
  const RecordKey ofTarget{receiverAddress(call), Domain::ControllerIndex, prefix};
  const auto isOfTarget = [&](const RecordKey& key) { return key.startsWith(ofTarget); };
  const Value function = call.any(call.size() - 1);
  for (std::optional<std::string> name; (name = records.nextName(ofTarget, name));) {
    const size_t changes = records.changedKeys().size();
    if (!visitWith(call, function, {controllerReference<Which>(call, trailingNumber(*name))})) break;
    if (std::ranges::any_of(records.changedKeys().subspan(changes), isOfTarget)) {
      raise(AbortCode::CapabilityControllersMutatedDuringIteration,
            "return false from the function after a change");
    }
  }
  return {};
}

/// The receiver of a controller's member.
struct LiveController {
  explicit LiveController(const NativeCall& call)
      : runtime(call.runtime()),
        composite(call.composite(0)),
        id(unboxRaw(receiverField(call, "capabilityID").word())) {
    const Reference* root = owningRoot(composite);
    if (root == nullptr)
      raise(AbortCode::Failure, "the controller of capability " + std::to_string(id) + " has been deleted");
    address = root->account;
  }

  void set(std::string_view field, const Value& value) const {
    setField(runtime, composite, *composite.layout().find(field), value);
  }

  Runtime& runtime;
  Composite& composite;
  uint64_t id;
  uint64_t address = 0;
};

Value getLiveField(NativeCall& call) {
  return fieldOf(call.runtime(), LiveController(call).composite, call.builtin().name);
}

Value getCapability(NativeCall& call) {
  const LiveController controller(call);
  const Type* borrowType = borrowTypeOf(call.runtime(), controller.composite);
  return makeCapability(call.runtime(), controller.address, controller.id, borrowType);
}

Value setTag(NativeCall& call) {
  LiveController(call).set("tag", Value::share(&call.string(1)));
  return {};
}

Value retarget(NativeCall& call) {
  Runtime& runtime = call.runtime();
  const LiveController controller(call);
  const Value target = targetArgument<Kind::Storage>(call);
  removeFromIndex(recordsOf(call), controller.address, receiverField(call, "target"), controller.id);
  addToIndex(recordsOf(call), controller.address, target, controller.id);
  controller.set("target", target);
  emitFlowEvent(call.machine(), "flow.StorageCapabilityControllerTargetChanged",
                {boxUInt64(runtime, controller.id), boxAddress(runtime, controller.address), target});
  return {};
}

Value deleteController(NativeCall& call) {
  Runtime& runtime = call.runtime();
  const LiveController controller(call);
  const Value target = targetOf(runtime, controller.composite);
  removeFromIndex(recordsOf(call), controller.address, target, controller.id);
  recordsOf(call).take({controller.address, Domain::Controller, orderedNumber(controller.id)});
  emitFlowEvent(
      call.machine(),
      target.isNil() ? "flow.AccountCapabilityControllerDeleted" : "flow.StorageCapabilityControllerDeleted",
      {boxUInt64(runtime, controller.id), boxAddress(runtime, controller.address)});
  return {};
}

constexpr std::string_view kForStorage = "Account.StorageCapabilities";
constexpr std::string_view kForAccount = "Account.AccountCapabilities";
constexpr uint8_t kChanges = Builtin::kCallsBack;

#define CVM_STORAGE_ACCESS(verb) \
  "access(Capabilities | StorageCapabilities | " #verb "StorageCapabilityController) "
#define CVM_ACCOUNT_ACCESS(verb) \
  "access(Capabilities | AccountCapabilities | " #verb "AccountCapabilityController) "
// clang-format off
#define CVM_CONTROLLER_ROWS(owner)                                               \
  {owner, "capability", "let capability: Capability", getCapability},            \
  {owner, "capabilityID", "let capabilityID: UInt64", getLiveField},             \
  {owner, "borrowType", "let borrowType: Type", getLiveField},                   \
  {owner, "tag", "var tag: String", getLiveField},                               \
  {owner, "setTag", "fun setTag(_ tag: String)", setTag, kChanges},              \
  {owner, "delete", "fun delete()", deleteController, kChanges}
// clang-format on

constexpr Builtin kRows[] = {
    {kForStorage, "issue", CVM_STORAGE_ACCESS(Issue) "fun issue<T: &Any>(_ path: StoragePath): Capability<T>",
     issue<Kind::Storage>, kChanges},
    {kForStorage, "issueWithType",
     CVM_STORAGE_ACCESS(Issue) "fun issueWithType(_ path: StoragePath, type: Type): Capability",
     issueWithType<Kind::Storage>, kChanges},
    {kForStorage, "getController",
     CVM_STORAGE_ACCESS(Get) "view fun getController(byCapabilityID: UInt64): &StorageCapabilityController?",
     getController<Kind::Storage>, Builtin::kCallsBack},
    {kForStorage, "getControllers",
     CVM_STORAGE_ACCESS(Get) "view fun getControllers(forPath: StoragePath): [&StorageCapabilityController]",
     getControllers<Kind::Storage>, Builtin::kCallsBack},
    {kForStorage, "forEachController",
     CVM_STORAGE_ACCESS(Get) "fun forEachController(forPath: StoragePath, "
                             "_ function: fun(&StorageCapabilityController): Bool)",
     forEachController<Kind::Storage>, Builtin::kCallsBack},

    {kForAccount, "issue", CVM_ACCOUNT_ACCESS(Issue) "fun issue<T: &Account>(): Capability<T>",
     issue<Kind::Account>, kChanges},
    {kForAccount, "issueWithType", CVM_ACCOUNT_ACCESS(Issue) "fun issueWithType(_ type: Type): Capability",
     issueWithType<Kind::Account>, kChanges},
    {kForAccount, "getController",
     CVM_ACCOUNT_ACCESS(Get) "view fun getController(byCapabilityID: UInt64): &AccountCapabilityController?",
     getController<Kind::Account>, Builtin::kCallsBack},
    {kForAccount, "getControllers",
     CVM_ACCOUNT_ACCESS(Get) "view fun getControllers(): [&AccountCapabilityController]",
     getControllers<Kind::Account>, Builtin::kCallsBack},
    {kForAccount, "forEachController",
     CVM_ACCOUNT_ACCESS(Get) "fun forEachController(_ function: fun(&AccountCapabilityController): Bool)",
     forEachController<Kind::Account>, Builtin::kCallsBack},

    CVM_CONTROLLER_ROWS(kAccountController),
    CVM_CONTROLLER_ROWS(kStorageController),
    {kStorageController, "target", "fun target(): StoragePath", getLiveField},
    {kStorageController, "retarget", "fun retarget(_ target: StoragePath)", retarget, kChanges},
};

}  // namespace

Reference* findController(AccountRecords& records, uint64_t address, uint64_t id) {
  return records.find({address, Domain::Controller, orderedNumber(id)});
}

const Type* borrowTypeOf(Runtime& runtime, const Composite& controller) {
  const Type* type = unboxType(fieldOf(runtime, controller, "borrowType").word());
  requireIssuable(runtime, Kind::Storage, type);
  return type;
}

Value targetOf(Runtime& runtime, const Composite& controller) {
  const Layout::Field* field = controller.layout().find("target");
  return field == nullptr ? Value::nil() : fieldOf(runtime, controller, *field);
}

std::optional<Value> storagePathBehind(Runtime& runtime, AccountRecords& records, const Record& capability) {
  const Reference* root = findController(records, capabilityAddress(capability), capabilityId(capability));
  Value path = root != nullptr ? targetOf(runtime, *toObject<Composite>(root->target)) : Value::nil();
  return path.isNil() ? std::nullopt : std::optional(std::move(path));
}

BuiltinCatalog::Group controllerBuiltins() { return kRows; }

}  // namespace cvm
