// What came of running test files, and its forms for people and for programs.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <vector>

#include "host/testing/coverage.h"
#include "vm/profile.h"

namespace cvm {

struct TestResult {
  std::string name;
  std::optional<std::string> failure;
  double seconds = 0;
  std::optional<uint64_t> runs;  // Of a property test: those that counted, up to the first failure.
  std::optional<std::string> counterexample;  // An array of JSON-Cadence values.
  std::optional<std::string> trace;           // Of a failure, if it was asked for.
};

struct FileResult {
  std::string path;
  std::vector<TestResult> tests;
  std::optional<std::string> error;  // Why the file was not run to its end.
  std::optional<std::string> trace;  // Of that, if it was asked for.
  bool isUnreadable = false;         // It, or a file that it needs, cannot be read or loaded.
  std::set<std::string> inputs;      // The files whose change could change the outcome.
  Coverage coverage;
  Profile profile;
  double seconds = 0;
};

struct Tally {
  explicit Tally(std::span<const FileResult> files);

  size_t passed = 0;
  size_t failed = 0;
  size_t broken = 0;  // Files with an error.
};

struct TestRun {
  std::vector<FileResult> files;
  std::optional<Coverage> coverage;
  Profile profile;  // Of all the files, which then keep none.
  std::optional<uint64_t> seed;
  double seconds = 0;
};

// For people, and safe for a terminal.
std::string toText(const FileResult& file);
std::string summaryOf(const TestRun& run);

/// What `--json` prints.
std::string toJson(const TestRun& run);
/// What `flow test --output json` prints.
std::string toFlowJson(const TestRun& run);
std::string toJunit(const TestRun& run);

}  // namespace cvm
