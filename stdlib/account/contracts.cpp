// `Account.Contracts` and what it gives. Compiling and validating code is the ledger's work.
#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/ownership.h"
#include "runtime/text/string.h"
#include "stdlib/account/account_values.h"
#include "stdlib/bytes.h"
#include "stdlib/catalog.h"

namespace cvm {
namespace {

// The arguments of `add` and `update`; those of the initialiser follow.
constexpr size_t kName = 1;
constexpr size_t kCode = 2;
constexpr size_t kFirstExtra = 3;

AccountContracts& contractsOf(const NativeCall& call) { return accountHostOf(call).contracts(); }

Value makeDeployedContract(const NativeCall& call, std::string_view code) {
  return makeBuiltin(call.runtime(), "DeployedContract",
                     {receiverField(call, "address"), Value::share(&call.string(kName)),
                      makeByteArray(call.runtime(), asBytes(code))});
}

void requireArgumentCount(size_t given, std::span<const Type* const> parameters) {
  if (given == parameters.size()) return;
  raise(AbortCode::Failure, std::string(given < parameters.size() ? "too few" : "too many") +
                                " arguments for the contract's initialiser, which takes " +
                                std::to_string(parameters.size()) + " and was given " +
                                std::to_string(given));
}

/// The static types decide, because only they know the entitlements of a reference.
std::vector<Value> initializerArguments(const NativeCall& call, std::span<const Type* const> parameters) {
  requireArgumentCount(call.size() - kFirstExtra, parameters);
  std::vector<Value> arguments;
  for (size_t index = 0; index < parameters.size(); ++index) {
    const Type* given = call.type(kFirstExtra + index);
    if (!isSubtype(given, parameters[index])) {
      raise(AbortCode::InvalidContractArgument,
            "at index " + std::to_string(index) + ", " + describeMismatch(parameters[index], given));
    }
    arguments.push_back(call.any(kFirstExtra + index));
  }
  return arguments;
}

Value add(NativeCall& call) {
  accountHostOf(call).requireTransaction("add a contract");
  const std::string_view code = asText(call.bytes(kCode));
  Value deployed = makeDeployedContract(call, code);
  contractsOf(call).add(receiverAddress(call), call.string(kName).view(), code,
                        [&call](auto parameters) { return initializerArguments(call, parameters); });
  return deployed;
}

Value update(NativeCall& call) {
  accountHostOf(call).requireTransaction("update a contract");
  const std::string_view code = asText(call.bytes(kCode));
  contractsOf(call).update(receiverAddress(call), call.string(kName).view(), code);
  return makeDeployedContract(call, code);
}

Value tryUpdate(NativeCall& call) {
  Value deployed = Value::nil();
  try {
    deployed = update(call);
  } catch (const Abort& abort) {
    // A limit that has been reached still ends the run.
    const bool isRefusal = abort.code == AbortCode::InvalidContractDeployment ||
                           abort.code == AbortCode::Failure || abort.code == AbortCode::OperationNotSupported;
    if (!isRefusal) throw;
  }
  return makeBuiltin(call.runtime(), "DeploymentResult", {deployed});
}

Value get(NativeCall& call) {
  const std::string code = contractsOf(call).codeOf(receiverAddress(call), call.string(kName).view());
  return code.empty() ? Value::nil() : makeDeployedContract(call, code);
}

Value remove(NativeCall& call) {
  Value deployed = get(call);
  if (deployed.isNil()) return deployed;
  accountHostOf(call).requireTransaction("remove a contract");
  contractsOf(call).remove(receiverAddress(call), call.string(kName).view());
  return deployed;
}

Value borrow(NativeCall& call) {
  const Type* wanted = call.typeArgument(0);
  if (!wanted->is(TypeKind::Reference)) return Value::nil();
  if (!wanted->authorization.empty()) {
    raise(AbortCode::Failure, "a contract can be borrowed only without entitlements");
  }
  Value contract = contractsOf(call).borrow(receiverAddress(call), call.string(kName).view());
  if (contract.isNil()) return contract;
  return isSubtype(toObject(contract.as<Reference>().target)->type, wanted->element) ? contract
                                                                                     : Value::nil();
}

Value getNames(NativeCall& call) {
  Runtime& runtime = call.runtime();
  Value names = makeArray(runtime, runtime.types.array(primitive(TypeKind::String)));
  for (const std::string& name : recordsOf(call).names({receiverAddress(call), Domain::Code, {}})) {
    appendWord(runtime, names.as<Array>(), makeString(runtime, name).word());
  }
  return names;
}

Value publicTypes(NativeCall& call) {
  Runtime& runtime = call.runtime();
  const Value name = receiverField(call, "name");
  Value types = makeArray(runtime, runtime.types.array(primitive(TypeKind::Type)));
  for (const Type* type : contractsOf(call).publicTypes(receiverAddress(call), name.as<String>().view())) {
    appendWord(runtime, types.as<Array>(), boxType(type));
  }
  return types;
}

constexpr std::string_view kOwner = "Account.Contracts";

constexpr Builtin kRows[] = {
    {kOwner, "names", "let names: [String]", getNames},
    {kOwner, "add", "access(Contracts | AddContract) fun add(name: String, code: [UInt8]): DeployedContract",
     add, Builtin::kCallsBack | Builtin::kVariadic},
    {kOwner, "update",
     "access(Contracts | UpdateContract) fun update(name: String, code: [UInt8]): DeployedContract", update,
     Builtin::kCallsBack},
    {kOwner, "tryUpdate",
     "access(Contracts | UpdateContract) fun tryUpdate(name: String, code: [UInt8]): DeploymentResult",
     tryUpdate, Builtin::kCallsBack},
    {kOwner, "get", "view fun get(name: String): DeployedContract?", get},
    {kOwner, "remove", "access(Contracts | RemoveContract) fun remove(name: String): DeployedContract?",
     remove, Builtin::kCallsBack},
    {kOwner, "borrow", "view fun borrow<T: &Any>(name: String): T?", borrow, Builtin::kCallsBack},

    {"DeployedContract", "address", "let address: Address", getStoredField},
    {"DeployedContract", "name", "let name: String", getStoredField},
    {"DeployedContract", "code", "let code: [UInt8]", getStoredField},
    {"DeployedContract", "publicTypes", "view fun publicTypes(): [Type]", publicTypes, Builtin::kCallsBack},
    {"DeploymentResult", "deployedContract", "let deployedContract: DeployedContract?", getStoredField},
};

}  // namespace

BuiltinCatalog::Group contractBuiltins() { return kRows; }

}  // namespace cvm
