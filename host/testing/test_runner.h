// Runs test files, each on a chain of its own.
#pragma once

#include "host/engine.h"
#include "host/testing/source_memo.h"
#include "host/testing/test_files.h"
#include "host/testing/test_results.h"

namespace cvm {

enum class Covering : uint8_t { Nothing, Contracts, All };

enum class Shuffling : uint8_t {
  Never,
  /// A seed alone must repeat the failure of a property test, which may depend on the tests before it.
  UnlessFileHasProperties,
  Always,
};

struct TestOptions {
  /// For the tests and for their chains. `onLog` may be called from several threads at once.
  EngineOptions engine;
  std::optional<std::string> onlyName;
  uint64_t seed = 1;  // Of the order of tests, and of the arguments of property tests.
  Shuffling shuffling = Shuffling::Never;
  uint64_t runs = 256;  // Of each property test.
  bool isTraced = false;
  Covering covering = Covering::Nothing;
  bool isProfiled = false;
  size_t jobs = 1;
};

/// What the files that one job runs in turn have in common, so that the work on it is done once.
struct JobCache {
  JobCache();

  std::shared_ptr<CompilationCache> compilations;
  SourceMemo sources;
};

/// Whatever goes wrong is in the result.
FileResult runTestFile(const std::string& path, const TestOptions& options, JobCache& cache);
inline FileResult runTestFile(const std::string& path, const TestOptions& options) {
  JobCache cache;
  return runTestFile(path, options, cache);
}

/// Calls `onResult` on this thread for each file, in their order, as soon as it can.
TestRun runTestFiles(const std::vector<std::string>& paths, const TestOptions& options,
                     const std::function<void(const FileResult&)>& onResult);

}  // namespace cvm
