// `Account.Inbox`: capabilities that wait in the provider's account for one recipient to claim them.
#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/entitlements.h"
#include "runtime/ownership.h"
#include "stdlib/account/account_values.h"
#include "stdlib/catalog.h"

namespace cvm {
namespace {

// An entry is an array of these.
constexpr size_t kRecipient = 0;
constexpr size_t kCapability = 1;

Value publish(NativeCall& call) {
  Runtime& runtime = call.runtime();
  const Record& capability = call.record(1, ObjectKind::Capability);
  const Value recipient = boxAddress(runtime, call.raw(3));
  Value entry = makeArray(runtime, runtime.types.array(primitive(TypeKind::AnyStruct)), 2);
  appendWord(runtime, entry.as<Array>(), recipient.word());
  appendWord(runtime, entry.as<Array>(), toWord(&capability));
  recordsOf(call).put({receiverAddress(call), Domain::Inbox, call.string(2).view()}, std::move(entry));
  emitFlowEvent(call.machine(), "flow.InboxValuePublished",
                {receiverField(call, "address"), recipient, call.any(2), Value::type(capability.type)});
  return {};
}

/// Removes an entry, and gives its capability as a `Capability<T>`.
Value takeCapability(const NativeCall& call, const RecordKey& key) {
  Runtime& runtime = call.runtime();
  const std::optional<Value> entry = recordsOf(call).take(key);
  if (!entry) return Value::nil();
  const Word capability = entry->as<Array>().load(kCapability);
  const Type* expected = runtime.types.capability(call.typeArgument(0));
  const Type* actual = toObject(capability)->type;
  if (!isSubtype(actual, expected))
    raise(AbortCode::ForceCastTypeMismatch, describeMismatch(expected, actual));
  return restrictEntitlements(runtime, capability, expected);
}

Value unpublish(NativeCall& call) {
  Value capability = takeCapability(call, {receiverAddress(call), Domain::Inbox, call.string(1).view()});
  if (capability.isNil()) return capability;
  emitFlowEvent(call.machine(), "flow.InboxValueUnpublished", {receiverField(call, "address"), call.any(1)});
  return capability;
}

Value claim(NativeCall& call) {
  const RecordKey key{call.raw(2), Domain::Inbox, call.string(1).view()};
  const Reference* entry = recordsOf(call).find(key);
  if (entry == nullptr ||
      unboxRaw(toObject<Array>(entry->target)->load(kRecipient)) != receiverAddress(call)) {
    return Value::nil();
  }
  Value capability = takeCapability(call, key);
  emitFlowEvent(call.machine(), "flow.InboxValueClaimed",
                {boxAddress(call.runtime(), key.address), receiverField(call, "address"), call.any(1)});
  return capability;
}

constexpr std::string_view kOwner = "Account.Inbox";

constexpr Builtin kRows[] = {
    {kOwner, "publish",
     "access(Inbox | PublishInboxCapability) fun publish(_ value: Capability, name: String, recipient: "
     "Address)",
     publish, Builtin::kCallsBack},
    {kOwner, "unpublish",
     "access(Inbox | UnpublishInboxCapability) fun unpublish<T: &Any>(_ name: String): Capability<T>?",
     unpublish, Builtin::kCallsBack},
    {kOwner, "claim",
     "access(Inbox | ClaimInboxCapability) fun claim<T: &Any>(_ name: String, provider: Address): "
     "Capability<T>?",
     claim, Builtin::kCallsBack},
};

}  // namespace

BuiltinCatalog::Group inboxBuiltins() { return kRows; }

}  // namespace cvm
