#include "tools/cvm/commands/test_warnings.h"

#include <algorithm>

#include "compiler/diagnostics/render.h"
#include "host/imports/missing_contracts.h"
#include "host/support/joined.h"
#include "host/testing/test_files.h"
#include "tools/cli/console.h"

namespace cvm {
namespace {

void warnLast(std::string message) {
  finishOutput();
  showWarning("usage", std::move(message));
}

bool lacksDownloads(const FileResult& file) {
  const auto asksForThem = [](const std::optional<std::string>& failure) {
    return failure && failure->find(kAdviceToInstall) != std::string::npos;
  };
  return asksForThem(file.error) || std::ranges::any_of(file.tests, asksForThem, &TestResult::failure);
}

}  // namespace

std::string listOf(const std::vector<std::string>& paths) {
  constexpr size_t kMostShown = 3;
  const size_t shown = std::min(paths.size(), kMostShown);
  const std::string rest =
      shown < paths.size() ? " and " + std::to_string(paths.size() - shown) + " more" : "";
  return joined(std::span(paths).first(shown), ", ", printable) + rest;
}

void warnOfOutcome(const TestRun& run, const std::optional<std::string>& onlyName) {
  if (std::ranges::any_of(run.files, lacksDownloads))
    warnLast("some contracts have not been downloaded; " + std::string(kAdviceToInstall) + " first");
  const Tally tally(run.files);
  if (run.files.empty() || tally.passed + tally.failed + tally.broken != 0) return;
  warnLast(onlyName ? "no test is called `" + *onlyName + "`; --name takes the whole name of a function"
                    : "a test is a top-level function whose name starts with `test`, and there is none");
}

// Many projects name their test files otherwise, and have a script that passes them to `flow test`.
void warnOfOverlookedFiles(const std::vector<std::string>& folders, const std::vector<std::string>& named) {
  for (const std::string& folder : folders) {
    std::vector<std::string> paths = findOverlookedTestFiles(folder);
    std::erase_if(paths, [&](const std::string& path) { return std::ranges::count(named, path) != 0; });
    if (paths.empty()) continue;
    warnLast("only files called *_test.cdc are found, so the tests in " + listOf(paths) +
             " were not run; name them, as in `cvm test " + paths.front() + "`");
  }
}

}  // namespace cvm
