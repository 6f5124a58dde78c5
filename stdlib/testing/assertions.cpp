// The native half of the assertions and matchers of the `Test` contract, whose other half is
// host/testing/cadence/Test.cdc. Argument zero is the contract.
//
// A function that is generic, or whose last argument is optional, cannot be declared in Cadence. Those are
// built-in members of the contract's type, and are declared here.
#include "runtime/abort.h"
#include "runtime/array.h"
#include "runtime/boxing.h"
#include "runtime/composite.h"
#include "runtime/dictionary.h"
#include "runtime/dynamic_type.h"
#include "runtime/equality.h"
#include "runtime/print.h"
#include "runtime/text/string.h"
#include "stdlib/catalog.h"
#include "stdlib/testing/test_backend.h"
#include "vm/machine.h"
#include "vm/native_call.h"

namespace cvm {
namespace {

/// Unlike `==`, this tells a value from an optional that holds it.
bool areSame(Runtime& runtime, const Value& left, const Value& right) {
  return typeOf(runtime, left.word()) == typeOf(runtime, right.word()) &&
         valuesEqual(runtime, left.word(), right.word());
}

std::string show(Runtime& runtime, const Value& value) {
  return printForLog(runtime, value.word()) + " (" + displayName(typeOf(runtime, value.word())) + ")";
}

[[noreturn]] void failWithMessageAt(const NativeCall& call, size_t index) {
  raise(AbortCode::Assertion, index < call.size() ? call.string(index).view() : "");
}

Value assertTrue(NativeCall& call) {
  if (call.raw(1) == 0) failWithMessageAt(call, 2);
  return {};
}

Value fail(NativeCall& call) { failWithMessageAt(call, 1); }

Value assume(NativeCall& call) {
  if (call.raw(1) != 0) return {};
  backendOf(call).discardRun();
  raise(AbortCode::Assertion, "`Test.assume` was given false");
}

Value assertEqual(NativeCall& call) {
  Runtime& runtime = call.runtime();
  const Value expected = call.any(1);
  const Value actual = call.any(2);
  if (areSame(runtime, expected, actual)) return {};
  const Type* expectedType = typeOf(runtime, expected.word());
  const Type* actualType = typeOf(runtime, actual.word());
  const std::string values = "expected: " + printForLog(runtime, expected.word()) +
                             ", actual: " + printForLog(runtime, actual.word());
  if (expectedType == actualType)
    raise(AbortCode::Assertion, "not equal: " + values + " (both " + displayName(actualType) + ")");
  // Contracts at two addresses may have one name.
  const bool needsIds = displayName(expectedType) == displayName(actualType);
  const auto name = [&](const Type* type) { return needsIds ? std::string(type->id) : displayName(type); };
  raise(AbortCode::Assertion, "not equal types: expected: " + name(expectedType) +
                                  ", actual: " + name(actualType) + " (the values: " + values + ")");
}

Value expectFailure(NativeCall& call) {
  const std::string wanted(call.string(2).view());
  try {
    call.machine().call(call.any(1));
  } catch (const Abort& abort) {
    if (abort.code == AbortCode::Interrupted) throw;
    if (backendOf(call).searchableText(abort).find(wanted) != std::string::npos) return {};
    raise(AbortCode::Assertion, "the function failed without saying \"" + wanted + "\": " + abort.message);
  }
  raise(AbortCode::Assertion, "the function was meant to fail, and did not");
}

/// Hands the call on to a method of the contract that takes `AnyStruct` in place of each generic parameter.
Value forward(const NativeCall& call, std::string_view method) {
  std::vector<Value> arguments;
  for (size_t index = 1; index < call.size(); ++index) arguments.push_back(call.any(index));
  return call.machine().callMethod(call.any(0), method, arguments);
}

Value expect(NativeCall& call) { return forward(call, "expectAny"); }
Value equal(NativeCall& call) { return forward(call, "equalAny"); }
Value newMatcher(NativeCall& call) { return forward(call, "newMatcherAny"); }

Value apply(NativeCall& call) {
  const Value argument = call.any(2);
  return call.machine().call(call.any(1), {&argument, 1});
}

Value makeMatcher(NativeCall& call) {
  backendOf(call);
  return makeComposite(call.runtime(), call.resultType(), {call.any(2), call.any(1)});
}

Value showValue(NativeCall& call) { return makeString(call.runtime(), show(call.runtime(), call.any(1))); }

Value isSame(NativeCall& call) { return Value::boolean(areSame(call.runtime(), call.any(1), call.any(2))); }

Value compare(NativeCall& call) {
  return Value::smallInt(compareValues(call.runtime(), withoutSomes(call.any(1).word()), call.any(2).word()));
}

/// Null if the value is an array; aborts if it is neither that nor a dictionary.
const Dictionary* asDictionary(Runtime& runtime, const Value& collection) {
  if (isObjectOf(collection.word(), ObjectKind::Array)) return nullptr;
  if (isObjectOf(collection.word(), ObjectKind::Dictionary)) return &collection.as<Dictionary>();
  raise(AbortCode::InvalidArgumentType,
        "this matcher needs an array or a dictionary, not " + show(runtime, collection));
}

Value countOf(NativeCall& call) {
  const Value collection = call.any(1);
  const Dictionary* dictionary = asDictionary(call.runtime(), collection);
  return Value::smallInt(
      static_cast<int64_t>(dictionary != nullptr ? dictionary->length : lengthOf(collection.as<Array>())));
}

Value holds(NativeCall& call) {
  Runtime& runtime = call.runtime();
  Value collection = call.any(1);
  if (const Dictionary* dictionary = asDictionary(runtime, collection))
    collection = keysOf(runtime, *dictionary);
  const Array& elements = collection.as<Array>();
  const Value wanted = call.any(2);
  runtime.meter.charge(lengthOf(elements));
  for (size_t index = 0; index < lengthOf(elements); ++index) {
    if (areSame(runtime, elementAt(runtime, elements, index), wanted)) return Value::boolean(true);
  }
  return Value::boolean(false);
}

constexpr std::string_view kTestType = "I.Test.Test";

constexpr Builtin kRows[] = {
    {kTestType, "assert", "view fun assert(_ condition: Bool, message: String)", assertTrue,
     Builtin::kLastOptional},
    {kTestType, "fail", "view fun fail(message: String)", fail, Builtin::kLastOptional},
    {kTestType, "expect", "fun expect<T: AnyStruct>(_ value: T, _ matcher: Self.Matcher)", expect,
     Builtin::kCallsBack},
    {kTestType, "equal", "view fun equal<T: AnyStruct>(_ value: T): Self.Matcher", equal,
     Builtin::kCallsBack},
    {kTestType, "newMatcher", "view fun newMatcher<T: AnyStruct>(_ test: fun(T): Bool): Self.Matcher",
     newMatcher, Builtin::kCallsBack},

    {"Test", "assume", "", assume},
    {"Test", "assertEqual", "", assertEqual},
    {"Test", "expectFailure", "", expectFailure, Builtin::kCallsBack},
    {"Test", "apply", "", apply, Builtin::kCallsBack},
    {"Test", "makeMatcher", "", makeMatcher},
    {"Test", "show", "", showValue},
    {"Test", "isSame", "", isSame},
    {"Test", "compare", "", compare},
    {"Test", "countOf", "", countOf},
    {"Test", "holds", "", holds},
};

}  // namespace

BuiltinCatalog::Group assertionBuiltins() { return kRows; }

}  // namespace cvm
