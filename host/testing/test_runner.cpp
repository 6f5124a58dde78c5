// Many test files. The life of one is in test_file.cpp.
#include "host/testing/test_runner.h"

#include <algorithm>
#include <future>
#include <thread>
#include <utility>

#include "host/testing/stopwatch.h"
#include "stdlib/catalog.h"

namespace cvm {
namespace {

/// A job keeps what it has compiled for its next file, until that comes to this much source.
constexpr size_t kMostCachedSourceBytes = size_t{8} << 20;

}  // namespace

JobCache::JobCache() : compilations(std::make_shared<CompilationCache>(builtinCatalog())) {}

TestRun runTestFiles(const std::vector<std::string>& paths, const TestOptions& options,
                     const std::function<void(const FileResult&)>& onResult) {
  const Stopwatch stopwatch;
  std::vector<std::packaged_task<FileResult(JobCache&)>> tasks;
  std::vector<std::future<FileResult>> results;
  tasks.reserve(paths.size());
  results.reserve(paths.size());
  for (const std::string& path : paths) {
    results.push_back(
        tasks.emplace_back([&](JobCache& cache) { return runTestFile(path, options, cache); }).get_future());
  }
  std::atomic<size_t> next = 0;
  const auto work = [&](const std::stop_token& stop) {
    JobCache cache;
    for (size_t index = next++; index < tasks.size() && !stop.stop_requested(); index = next++) {
      if (cache.compilations->sourceBytes() > kMostCachedSourceBytes) cache = {};
      tasks[index](cache);
    }
  };
  std::vector<std::jthread> workers;
  try {
    while (workers.size() < std::min(options.jobs, paths.size())) workers.emplace_back(work);
  } catch (const std::system_error&) {
    // The system allows no more threads, so those that there are do it all.
    if (workers.empty()) work({});
  }

  TestRun run;
  if (options.shuffling != Shuffling::Never) run.seed = options.seed;
  if (options.covering != Covering::Nothing) run.coverage.emplace();
  for (std::future<FileResult>& result : results) {
    FileResult& file = run.files.emplace_back(result.get());
    const auto isProperty = [](const TestResult& test) { return test.runs.has_value(); };
    if (std::ranges::any_of(file.tests, isProperty)) run.seed = options.seed;
    if (run.coverage) run.coverage->merge(file.coverage);
    run.profile.merge(std::exchange(file.profile, {}));
    onResult(file);
  }
  run.seconds = stopwatch.seconds();
  return run;
}

}  // namespace cvm
