// Makes and reads the values of the account API. `Account` and its parts hold nothing but an address.
#pragma once

#include <initializer_list>

#include "runtime/boxing.h"
#include "runtime/composite.h"
#include "runtime/path.h"
#include "stdlib/account/account_host.h"
#include "vm/machine.h"
#include "vm/native_call.h"

namespace cvm {

/// Aborts if the machine has no ledger.
AccountHost& accountHostOf(const NativeCall& call);
inline AccountRecords& recordsOf(const NativeCall& call) { return accountHostOf(call).records(); }

/// A field of a built-in composite, in any form. Only faulty bytecode could pass another composite.
inline Value builtinField(const NativeCall& call, const Composite& composite, std::string_view name) {
  if (!composite.type->nominal->location.empty()) call.refuse();
  return fieldOf(call.runtime(), composite, name);
}
inline Value receiverField(const NativeCall& call, std::string_view name) {
  return builtinField(call, call.composite(0), name);
}
/// The address in the receiver, which is an `Account` or one of its parts.
inline uint64_t receiverAddress(const NativeCall& call) {
  return unboxRaw(receiverField(call, "address").word());
}
/// The getter of a built-in field that the receiver holds under the same name.
Value getStoredField(NativeCall& call);
/// The getter of a part of an account, such as `storage`.
Value getAccountPart(NativeCall& call);

/// A value of a built-in composite type; runtime/builtin_types.cpp gives the order of the fields.
Value makeBuiltin(Runtime& runtime, std::string_view typeId, std::initializer_list<Value> fields);
Value makeAccountReference(Runtime& runtime, uint64_t address);
Value makeHashArray(Runtime& runtime, const std::array<uint8_t, 32>& hash);
/// Emits an event such as "flow.AccountCreated".
void emitFlowEvent(Machine& machine, std::string_view typeId, std::initializer_list<Value> fields);

inline Value boxAddress(Runtime& runtime, uint64_t address) {
  return boxScalar(runtime, TypeKind::Address, address);
}
inline Value boxUInt64(Runtime& runtime, uint64_t number) {
  return boxScalar(runtime, TypeKind::UInt64, number);
}

inline std::string_view pathArgument(const NativeCall& call, size_t index) {
  return identifierOf(call.record(index, ObjectKind::Path));
}

/// Id zero is that of an invalid capability.
Value makeCapability(Runtime& runtime, uint64_t address, uint64_t id, const Type* borrowType);
inline uint64_t capabilityAddress(const Record& capability) { return unboxRaw(capability[0]); }
inline uint64_t capabilityId(const Record& capability) { return unboxRaw(capability[1]); }

uint64_t readCounter(AccountRecords& records, uint64_t address, std::string_view name);
/// Gives the new count.
uint64_t incrementCounter(const NativeCall& call, uint64_t address, std::string_view name);

/// Calls the function that a `forEach` was given, and tells whether it wants more.
bool visitWith(const NativeCall& call, const Value& function, std::initializer_list<Value> arguments);

/// Aborts because a path, such as "/storage/vault", is taken.
[[noreturn]] void raiseOverwrite(const RecordKey& key);
/// "/storage/vault in account 0x0000000000000001", for a key of a path.
std::string describePlace(const RecordKey& key);
/// "expected type `A`, got `B`".
std::string describeMismatch(const Type* expected, const Type* actual);

}  // namespace cvm
