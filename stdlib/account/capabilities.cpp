// Capabilities: borrowing through one, and publishing one under a public path.
#include "runtime/abort.h"
#include "runtime/dynamic_type.h"
#include "runtime/number/format.h"
#include "runtime/ownership.h"
#include "stdlib/account/controllers.h"
#include "stdlib/catalog.h"

namespace cvm {
namespace {

/// Whether the reference type `offered` can be asked for as `wanted`: with no more entitlements, and as a
/// supertype or a subtype. What the target really is decides later.
bool mayBorrowAs(const Type* offered, const Type* wanted) {
  if (offered == nullptr || !offered->is(TypeKind::Reference) || !wanted->is(TypeKind::Reference))
    return false;
  if (offered == wanted) return true;
  return permits(offered->authorization, wanted->authorization) &&
         (isSubtype(offered->element, wanted->element) || isSubtype(wanted->element, offered->element));
}

/// The controller of a capability, if it exists and both agree to `wanted`.
const Composite* controllerFor(Runtime& runtime, AccountRecords& records, const Record& capability,
                               const Type* wanted) {
  if (wanted == nullptr || !mayBorrowAs(capability.type->element, wanted)) return nullptr;
  const Reference* root = findController(records, capabilityAddress(capability), capabilityId(capability));
  if (root == nullptr) return nullptr;
  const auto* controller = toObject<Composite>(root->target);
  return mayBorrowAs(borrowTypeOf(runtime, *controller), wanted) ? controller : nullptr;
}

/// A reference of type `wanted` to the capability's target, or nil.
Value borrowThrough(Runtime& runtime, AccountRecords& records, const Record& capability, const Type* wanted) {
  const Composite* controller = controllerFor(runtime, records, capability, wanted);
  if (controller == nullptr) return Value::nil();
  const uint64_t address = capabilityAddress(capability);
  Value path = targetOf(runtime, *controller);
  if (path.isNil()) return makeAccountReference(runtime, address);
  const Reference* root = records.find({address, Domain::Storage, identifierOf(path.as<Record>())});
  if (root == nullptr || !isSubtype(typeOf(runtime, root->target), wanted->element)) return Value::nil();
  return makeStorageReference(runtime, address, std::move(path), wanted->element);
}

const Record& receiverCapability(const NativeCall& call) { return call.record(0, ObjectKind::Capability); }

Value borrow(NativeCall& call) {
  const Record& capability = receiverCapability(call);
  const Type* wanted = call.hasTypeArguments() ? call.typeArgument(0) : capability.type->element;
  return borrowThrough(call.runtime(), recordsOf(call), capability, wanted);
}

Value check(NativeCall& call) { return Value::boolean(!borrow(call).isNil()); }

Value getAddress(NativeCall& call) { return Value::share(receiverCapability(call)[0]); }
Value getId(NativeCall& call) { return Value::share(receiverCapability(call)[1]); }

RecordKey publicKeyArgument(const NativeCall& call, size_t index) {
  return {receiverAddress(call), Domain::Public, pathArgument(call, index)};
}

Value getPublished(NativeCall& call) {
  AccountRecords& records = recordsOf(call);
  const RecordKey key = publicKeyArgument(call, 1);
  const Type* wanted = call.typeArgument(0);
  uint64_t id = 0;
  if (const Reference* root = records.find(key)) {
    const Record& capability = *toObject<Record>(root->target);
    if (controllerFor(call.runtime(), records, capability, wanted) != nullptr) id = capabilityId(capability);
  }
  return makeCapability(call.runtime(), key.address, id, wanted);
}

Value borrowPublished(NativeCall& call) {
  AccountRecords& records = recordsOf(call);
  const Reference* root = records.find(publicKeyArgument(call, 1));
  if (root == nullptr) return Value::nil();
  return borrowThrough(call.runtime(), records, *toObject<Record>(root->target), call.typeArgument(0));
}

Value exists(NativeCall& call) {
  return Value::boolean(recordsOf(call).contains(publicKeyArgument(call, 1)));
}

Value publish(NativeCall& call) {
  AccountRecords& records = recordsOf(call);
  const Record& capability = call.record(1, ObjectKind::Capability);
  const RecordKey key = publicKeyArgument(call, 2);
  if (capabilityAddress(capability) != key.address) {
    raise(AbortCode::CapabilityAddressPublishing, "it is of account " +
                                                      addressToString(capabilityAddress(capability)) +
                                                      ", and cannot go to " + describePlace(key));
  }
  if (records.contains(key)) raiseOverwrite(key);
  records.put(key, Value::share(&capability));
  emitFlowEvent(call.machine(), "flow.CapabilityPublished",
                {receiverField(call, "address"), call.any(2), Value::share(&capability)});
  return {};
}

Value unpublish(NativeCall& call) {
  std::optional<Value> capability = recordsOf(call).take(publicKeyArgument(call, 1));
  if (!capability) return Value::nil();
  emitFlowEvent(call.machine(), "flow.CapabilityUnpublished", {receiverField(call, "address"), call.any(1)});
  return std::move(*capability);
}

constexpr std::string_view kOwner = "Account.Capabilities";

constexpr Builtin kRows[] = {
    {"Capability", "address", "let address: Address", getAddress},
    {"Capability", "id", "let id: UInt64", getId},
    {"Capability", "borrow", "view fun borrow<T: &Any>(): T?", borrow, Builtin::kCallsBack},
    {"Capability", "check", "view fun check<T: &Any>(): Bool", check, Builtin::kCallsBack},

    {kOwner, "storage", "access(mapping CapabilitiesMapping) let storage: Account.StorageCapabilities",
     getAccountPart},
    {kOwner, "account", "access(mapping CapabilitiesMapping) let account: Account.AccountCapabilities",
     getAccountPart},
    {kOwner, "get", "view fun get<T: &Any>(_ path: PublicPath): Capability<T>", getPublished,
     Builtin::kCallsBack, Builtin::TypeArgument::Inhabited},
    {kOwner, "borrow", "view fun borrow<T: &Any>(_ path: PublicPath): T?", borrowPublished,
     Builtin::kCallsBack},
    {kOwner, "exists", "view fun exists(_ path: PublicPath): Bool", exists},
    {kOwner, "publish",
     "access(Capabilities | PublishCapability) fun publish(_ capability: Capability, at: PublicPath)",
     publish, Builtin::kCallsBack},
    {kOwner, "unpublish",
     "access(Capabilities | UnpublishCapability) fun unpublish(_ path: PublicPath): Capability?", unpublish,
     Builtin::kCallsBack},
};

}  // namespace

BuiltinCatalog::Group capabilityBuiltins() { return kRows; }

}  // namespace cvm
