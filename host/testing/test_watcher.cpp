#include "host/testing/test_watcher.h"

#include <sys/stat.h>

#include <algorithm>
#include <thread>

#include "host/support/files.h"
#include "host/testing/test_runner.h"

namespace cvm {
namespace {

constexpr std::chrono::milliseconds kPollInterval{100};
/// Searching folders costs far more than looking at known files.
constexpr unsigned kPollsForEachSearch = 5;

}  // namespace

TestWatcher::TestWatcher(std::function<std::vector<std::string>()> findTests, std::string folder)
    : findTests_(std::move(findTests)),
      folder_(std::move(folder)),
      runStart_(std::chrono::system_clock::now()) {
  std::set<std::string> all;
  pollNewSources(all);
}

TestWatcher::Stamp TestWatcher::stampOf(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return {};
  using std::chrono::nanoseconds, std::chrono::seconds;
  return {status.st_ino, status.st_size,
          seconds(status.st_ctim.tv_sec) + nanoseconds(status.st_ctim.tv_nsec)};
}

void TestWatcher::note(const TestRun& run) {
  for (const FileResult& file : run.files) {
    const Tally tally({&file, 1});
    tests_[file.path] = {file.inputs, tally.failed + tally.broken != 0};
    for (const std::string& path : file.inputs) {
      // One that was saved while the tests ran may have been read before that, so it must count as changed.
      const Stamp stamp = stampOf(path);
      stamps_.try_emplace(path, stamp.changedAt > runStart_.time_since_epoch() ? Stamp() : stamp);
    }
  }
}

std::vector<std::string> TestWatcher::failing() const {
  std::vector<std::string> paths;
  for (const auto& [path, test] : tests_) {
    if (test.isFailing) paths.push_back(path);
  }
  return paths;
}

bool TestWatcher::pollInputs(std::set<std::string>& changed) {
  bool hasNews = false;
  for (auto& [path, known] : stamps_) {
    const Stamp stamp = stampOf(path);
    if (std::exchange(known, stamp) == stamp) continue;
    changed.insert(path);
    hasNews = true;
  }
  return hasNews;
}

bool TestWatcher::pollNewSources(std::set<std::string>& added) try {
  std::set<std::string> now;
  for (std::string& path : findFiles(folder_, ".cdc")) now.insert(std::move(path));
  for (std::string& path : findTests_()) now.insert(std::move(path));
  const size_t before = added.size();
  std::ranges::set_difference(now, sources_, std::inserter(added, added.end()));
  sources_ = std::move(now);
  return added.size() != before;
} catch (const FileError&) {
  return false;  // A folder went away in the middle of the search, as when a branch is checked out.
}

std::optional<TestWatcher::Change> TestWatcher::wait(const std::atomic<bool>& interrupt) {
  std::set<std::string> changed;
  std::set<std::string> added;
  for (unsigned polls = 1; !interrupt; ++polls) {
    std::this_thread::sleep_for(kPollInterval);
    // A save may take several writes, and a checkout many, so the tests wait for one quiet interval.
    if (pollInputs(changed) || (polls % kPollsForEachSearch == 0 && pollNewSources(added))) continue;
    if (changed.empty() && added.empty()) continue;

    pollNewSources(added);
    std::vector<std::string> present;
    try {
      present = findTests_();
    } catch (const FileError&) {
      continue;
    }
    std::erase_if(tests_, [&](const auto& test) { return std::ranges::count(present, test.first) == 0; });
    // A test may have failed for want of a file that it could not name, such as an import.
    const auto isAffected = [&](const std::string& path) {
      const auto test = tests_.find(path);
      if (test == tests_.end() || (test->second.isFailing && !added.empty())) return true;
      return std::ranges::any_of(changed,
                                 [&](const std::string& each) { return test->second.inputs.contains(each); });
    };
    Change change;
    std::ranges::copy_if(present, std::back_inserter(change.tests), isAffected);
    changed.merge(added);
    change.files.assign(changed.begin(), changed.end());
    changed.clear();
    added.clear();
    if (change.tests.empty()) continue;
    runStart_ = std::chrono::system_clock::now();
    return change;
  }
  return std::nullopt;
}

}  // namespace cvm
