// Many test files. The life of one is in test_file.cpp.
#include "host/testing/test_runner.h"

#include <algorithm>
#include <filesystem>
#include <future>
#include <thread>
#include <utility>

#include "host/support/files.h"
#include "host/testing/stopwatch.h"
#include "stdlib/catalog.h"

namespace cvm {
namespace {

/// A job keeps what it has compiled for its next file, until that comes to this much source.
constexpr size_t kMostCachedSourceBytes = size_t{8} << 20;

}  // namespace

JobCache::JobCache() : compilations(std::make_shared<CompilationCache>(builtinCatalog())) {}

std::vector<std::string> findFiles(const std::string& folder, std::string_view suffix) {
  namespace fs = std::filesystem;
  std::vector<std::string> paths;
  std::error_code error;
  fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, error);
  for (; !error && entry != fs::recursive_directory_iterator(); entry.increment(error)) {
    const std::string name = entry->path().filename().string();
    if (name.starts_with('.') || name == "node_modules") {
      entry.disable_recursion_pending();
    } else if (name.ends_with(suffix)) {
      paths.push_back(entry->path().lexically_normal().string());
    }
  }
  if (error) throw FileError("cannot search '" + folder + "': " + error.message());
  std::sort(paths.begin(), paths.end());
  return paths;
}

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
