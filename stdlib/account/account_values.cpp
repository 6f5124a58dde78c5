#include "stdlib/account/account_values.h"

#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/number/format.h"
#include "runtime/ownership.h"

namespace cvm {

AccountHost& accountHostOf(const NativeCall& call) {
  auto* host = dynamic_cast<AccountHost*>(&call.machine().host());
  if (host == nullptr) raise(AbortCode::Unsupported, "this machine has no ledger");
  return *host;
}

Value getStoredField(NativeCall& call) { return receiverField(call, call.builtin().name); }

Value getAccountPart(NativeCall& call) {
  const Type* part = call.resultType();
  if (!part->is(TypeKind::Composite) || !part->id.starts_with("Account.") ||
      !part->nominal->location.empty()) {
    call.refuse();
  }
  return makeComposite(call.runtime(), part, {receiverField(call, "address")});
}

Value makeBuiltin(Runtime& runtime, std::string_view typeId, std::initializer_list<Value> fields) {
  return makeComposite(runtime, runtime.types.find(typeId), fields);
}

Value makeAccountReference(Runtime& runtime, uint64_t address) {
  return makeReference(runtime, makeBuiltin(runtime, "Account", {boxAddress(runtime, address)}).word());
}

Value makeHashArray(Runtime& runtime, const std::array<uint8_t, 32>& hash) {
  const Type* type = runtime.types.constantArray(primitive(TypeKind::UInt8), hash.size());
  Value array = makeArray(runtime, type, hash.size());
  for (const uint8_t byte : hash) appendWord(runtime, array.as<Array>(), byte);
  return array;
}

void emitFlowEvent(Machine& machine, std::string_view typeId, std::initializer_list<Value> fields) {
  machine.host().emit(makeBuiltin(machine.runtime(), typeId, fields));
}

Value makeCapability(Runtime& runtime, uint64_t address, uint64_t id, const Type* borrowType) {
  return makeRecord(runtime, ObjectKind::Capability, runtime.types.capability(borrowType),
                    {boxAddress(runtime, address), boxUInt64(runtime, id)});
}

uint64_t readCounter(AccountRecords& records, uint64_t address, std::string_view name) {
  const Reference* counter = records.find({address, Domain::Counter, name});
  return counter == nullptr ? 0 : unboxRaw(counter->target);
}

uint64_t incrementCounter(const NativeCall& call, uint64_t address, std::string_view name) {
  AccountRecords& records = recordsOf(call);
  const uint64_t count = readCounter(records, address, name) + 1;
  records.put({address, Domain::Counter, name}, boxUInt64(call.runtime(), count));
  return count;
}

bool visitWith(const NativeCall& call, const Value& function, std::initializer_list<Value> arguments) {
  return call.machine().call(function, {arguments.begin(), arguments.size()}).word() == boxBool(true);
}

void raiseOverwrite(const RecordKey& key) {
  raise(AbortCode::Overwrite, "path " + describePlace(key) + " already stores an object");
}

std::string describePlace(const RecordKey& key) {
  const std::string domain = key.domain == Domain::Public ? "/public/" : "/storage/";
  return domain + std::string(key.name) + " in account " + addressToString(key.address);
}

std::string describeMismatch(const Type* expected, const Type* actual) {
  return "expected type `" + displayName(expected) + "`, got `" + displayName(actual) + "`";
}

}  // namespace cvm
