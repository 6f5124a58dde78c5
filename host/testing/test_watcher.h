// Waits for a saved change, and tells which test files it affects: those that read the file when they last
// ran.
//
// It polls. That sees editors that save by renaming, and folders that are mounted from elsewhere, alike.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <map>

#include "host/testing/test_results.h"

namespace cvm {

class TestWatcher {
 public:
  /// `findTests` gives the test files that there are now. New sources are sought under `folder`.
  TestWatcher(std::function<std::vector<std::string>()> findTests, std::string folder);

  /// Takes the results of the files that have run since this was made, or since `wait` returned.
  void note(const TestRun& run);
  /// The test files that are still there, and failed when they last ran.
  std::vector<std::string> failing() const;

  struct Change {
    std::vector<std::string> files;  // That have changed.
    std::vector<std::string> tests;  // To run again, in order.
  };
  /// Nothing once `interrupt` is set.
  std::optional<Change> wait(const std::atomic<bool>& interrupt);

 private:
  /// Equal for a file that has not been touched; all zero for one that is not there.
  struct Stamp {
    uint64_t inode = 0;
    int64_t size = 0;
    std::chrono::nanoseconds changedAt{};

    bool operator==(const Stamp&) const = default;
  };
  struct Watched {
    std::set<std::string> inputs;
    bool isFailing;
  };

  static Stamp stampOf(const std::string& path);
  /// Each of these adds what is new since it last looked, and says whether there was any.
  bool pollInputs(std::set<std::string>& changed);
  bool pollNewSources(std::set<std::string>& added);

  std::function<std::vector<std::string>()> findTests_;
  std::string folder_;
  std::map<std::string, Watched> tests_;
  std::map<std::string, Stamp> stamps_;
  std::set<std::string> sources_;
  std::chrono::system_clock::time_point runStart_;
};

}  // namespace cvm
