// The `native` functions of the `Test` contract that drive the chain. Argument zero is the contract, and each
// result takes its type from the declaration in host/testing/cadence/Test.cdc.
#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/json/json_cadence.h"
#include "runtime/number/format.h"
#include "runtime/text/string.h"
#include "stdlib/account/account_values.h"
#include "stdlib/catalog.h"
#include "stdlib/crypto/algorithms.h"
#include "stdlib/testing/test_backend.h"

namespace cvm {
namespace {

/// The base point of P-256, which is a valid key and no one's secret.
constexpr uint64_t kTestKey[] = {0x6B17D1F2E12C4247, 0xF8BCE6E563A440F2, 0x77037D812DEB33A0,
                                 0xF4A13945D898C296, 0x4FE342E2FE1A7F9B, 0x8EE7EB4A7C0F9E16,
                                 0x2BCE33576B315ECE, 0xCBB6406837BF51F5};

TestChainControl& chainOf(const NativeCall& call) { return backendOf(call).chain(); }

TestArguments argumentsAt(const NativeCall& call, size_t index) {
  const Array& values = call.array(index);
  TestArguments arguments{.json = "["};
  for (size_t each = 0; each < values.length; ++each) {
    const Value value = elementAt(call.runtime(), values, each);
    arguments.json.append(each == 0 ? "" : ",").append(exportJson(call.runtime(), value.word()));
    if (const std::optional<std::string> text = backendOf(call).textForTrace(value))
      arguments.shown.append(each == 0 ? "" : ", ").append(*text);
  }
  arguments.json += ']';
  return arguments;
}

std::vector<uint64_t> addressesAt(const NativeCall& call, size_t index) {
  const Array& array = call.array(index);
  if (array.length != 0 && !array.type->element->is(TypeKind::Address)) call.refuse();
  const auto addresses = array.elements<const uint64_t>();
  return {addresses.begin(), addresses.end()};
}

const Type* fieldType(const Type* composite, std::string_view name) {
  return withoutOptionals(composite->nominal->layout->find(name)->type);
}

Value makeError(Runtime& runtime, const Type* type, const TestOutcome& outcome) {
  return outcome.error ? makeComposite(runtime, type, {makeString(runtime, *outcome.error)}) : Value::nil();
}

/// Each kind of result has a status, an error and one field of its own.
Value makeResult(const NativeCall& call, const TestOutcome& outcome, const Value& detail) {
  Runtime& runtime = call.runtime();
  const Type* type = withoutOptionals(call.resultType());
  return makeComposite(runtime, type,
                       {makeEnumCase(runtime, fieldType(type, "status"), outcome.error ? 1 : 0),
                        makeError(runtime, fieldType(type, "error"), outcome), detail});
}

Value makeAccount(const NativeCall& call, uint64_t address) {
  Runtime& runtime = call.runtime();
  return makeComposite(runtime, call.resultType(), {boxAddress(runtime, address), makeTestKey(runtime)});
}

Value createAccount(NativeCall& call) { return makeAccount(call, chainOf(call).createAccount()); }

Value getAccount(NativeCall& call) {
  if (!chainOf(call).hasAccount(call.raw(1))) {
    raise(AbortCode::Failure, "account with address: " + addressToString(call.raw(1)) +
                                  " was not found; use 0x06 to 0x19, or `Test.createAccount()`");
  }
  return makeAccount(call, call.raw(1));
}

Value executeScript(NativeCall& call) {
  Value result = Value::nil();
  const TestOutcome outcome =
      backendOf(call).executeScript(call.string(1).view(), argumentsAt(call, 2), result);
  return makeResult(call, outcome, result);
}

Value enqueue(NativeCall& call) {
  chainOf(call).addTransaction(
      {std::string(call.string(1).view()), addressesAt(call, 2), addressesAt(call, 3), argumentsAt(call, 4)});
  return {};
}

Value executeNextTransaction(NativeCall& call) {
  const std::optional<TestOutcome> outcome = chainOf(call).executeNextTransaction();
  return outcome ? makeResult(call, *outcome, boxUInt64(call.runtime(), outcome->computation)) : Value::nil();
}

Value deployContract(NativeCall& call) {
  const TestOutcome outcome =
      backendOf(call).deployContract(call.string(1).view(), call.string(2).view(), argumentsAt(call, 3));
  return makeError(call.runtime(), withoutOptionals(call.resultType()), outcome);
}

Value logs(NativeCall& call) {
  Runtime& runtime = call.runtime();
  TestChainControl& chain = chainOf(call);
  Value lines = makeArray(runtime, call.resultType());
  for (const std::string& line : chain.logs())
    appendElement(runtime, lines.as<Array>(), makeString(runtime, line));
  return lines;
}

Value events(NativeCall& call) {
  TestBackend& backend = backendOf(call);
  Value found = makeArray(call.runtime(), call.resultType());
  const bool isFiltered = call.size() > 1;
  if (isFiltered && call.typeValue(1) == nullptr) return found;
  for (const Value& event : backend.events(isFiltered ? call.typeValue(1) : nullptr))
    appendElement(call.runtime(), found.as<Array>(), event);
  return found;
}

Value readFile(NativeCall& call) {
  return makeString(call.runtime(), backendOf(call).readFile(call.string(1).view()));
}

Value commitBlock(NativeCall& call) {
  chainOf(call).commitBlock();
  return {};
}

Value reset(NativeCall& call) {
  chainOf(call).reset(call.raw(1));
  return {};
}

template <void (TestChainControl::*kAction)(std::string_view)>
Value withSnapshot(NativeCall& call) {
  (chainOf(call).*kAction)(call.string(1).view());
  return {};
}

Value moveTime(NativeCall& call) {
  chainOf(call).moveTime(static_cast<int64_t>(call.raw(1)) / static_cast<int64_t>(kFix64One));
  return {};
}

template <bool kIsFrozen>
Value setTimeFrozen(NativeCall& call) {
  chainOf(call).setTimeFrozen(kIsFrozen);
  return {};
}

constexpr Builtin native(std::string_view name, NativeFunction function) {
  return {"Test", name, "", function, Builtin::kCallsBack};
}

constexpr Builtin kRows[] = {
    native("createAccount", createAccount),
    native("getAccount", getAccount),
    native("executeScript", executeScript),
    native("enqueue", enqueue),
    native("executeNextTransaction", executeNextTransaction),
    native("commitBlock", commitBlock),
    native("deployContract", deployContract),
    native("logs", logs),
    native("events", events),
    native("eventsOfType", events),
    native("readFile", readFile),
    native("reset", reset),
    native("createSnapshot", withSnapshot<&TestChainControl::createSnapshot>),
    native("loadSnapshot", withSnapshot<&TestChainControl::loadSnapshot>),
    native("moveTime", moveTime),
    native("freezeTime", setTimeFrozen<true>),
    native("unfreezeTime", setTimeFrozen<false>),
};

}  // namespace

TestBackend& backendOf(const NativeCall& call) {
  TestBackend* backend = accountHostOf(call).testBackend();
  if (backend == nullptr) raise(AbortCode::Unsupported, "the `Test` contract needs `cvm test`");
  return *backend;
}

Value makeTestKey(Runtime& runtime) {
  std::string bytes;
  for (const uint64_t part : kTestKey) bytes += orderedNumber(part);
  const Value algorithm = makeEnumCase(runtime, runtime.types.find("SignatureAlgorithm"),
                                       static_cast<uint32_t>(SignatureAlgorithm::EcdsaP256));
  return makeBuiltin(runtime, "PublicKey", {makeByteArray(runtime, asBytes(bytes)), algorithm});
}

BuiltinCatalog::Group testChainBuiltins() { return kRows; }

}  // namespace cvm
