// The chain that a test drives, as the `Test` contract sees it. It runs on a machine of its own, so arguments
// go there as JSON-Cadence, and what comes back is a copy on the test's heap.
//
// A program that fails on the chain is an outcome; misuse of the chain itself aborts the test.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/runtime.h"

namespace cvm {

class NativeCall;
struct Abort;

struct TestArguments {
  std::string json;
  std::string shown;  // For a trace; empty without one.
};

struct TestTransaction {
  std::string code;
  std::vector<uint64_t> authorizers;
  std::vector<uint64_t> signers;
  TestArguments arguments;
};

struct TestOutcome {
  std::optional<std::string> error;
  uint64_t computation = 0;
};

/// The chain's functions that take and give no values.
class TestChainControl {
 public:
  static constexpr uint64_t kServiceAccount = 1;

  virtual ~TestChainControl() = default;

  virtual uint64_t createAccount() = 0;
  virtual bool hasAccount(uint64_t address) = 0;

  virtual void addTransaction(TestTransaction transaction) = 0;
  /// Nothing if none is queued.
  virtual std::optional<TestOutcome> executeNextTransaction() = 0;
  virtual void commitBlock() = 0;
  virtual const std::vector<std::string>& logs() const = 0;

  virtual void reset(uint64_t height) = 0;
  virtual void createSnapshot(std::string_view name) = 0;
  virtual void loadSnapshot(std::string_view name) = 0;
  virtual void moveTime(int64_t seconds) = 0;
  virtual void setTimeFrozen(bool isFrozen) = 0;
};

class TestBackend {
 public:
  virtual ~TestBackend() = default;

  virtual TestChainControl& chain() = 0;

  /// Sets `result` if the script succeeds.
  virtual TestOutcome executeScript(std::string_view code, const TestArguments& arguments, Value& result) = 0;
  virtual TestOutcome deployContract(std::string_view name, std::string_view path,
                                     const TestArguments& arguments) = 0;
  /// Those of committed blocks, in order. A null type asks for all.
  virtual std::vector<Value> events(const Type* type) = 0;
  /// What `expectFailure` searches: our message, and the phrase by which suites know the abort on Flow.
  virtual std::string searchableText(const Abort& abort) = 0;
  /// A value as the trace shows it, if there is one.
  virtual std::optional<std::string> textForTrace(const Value& value) = 0;
  /// Makes the current run of a property test count for nothing, however it ends.
  virtual void discardRun() = 0;
  /// Well-formed UTF-8.
  virtual std::string readFile(std::string_view path) = 0;
};

/// The `PublicKey` of every account that a test can name.
Value makeTestKey(Runtime& runtime);

/// Aborts outside `cvm test`. That runs only source, so after this a built-in may trust its result type.
TestBackend& backendOf(const NativeCall& call);

}  // namespace cvm
