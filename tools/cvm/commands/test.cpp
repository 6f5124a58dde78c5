// `cvm test`: runs suites that were written for `flow test`, and takes that command's flags.
#include <algorithm>
#include <cstdio>
#include <random>
#include <thread>

#include "compiler/diagnostics/render.h"
#include "host/imports/paths.h"
#include "host/support/files.h"
#include "host/testing/test_runner.h"
#include "host/testing/test_watcher.h"
#include "tools/cli/console.h"
#include "tools/cli/engine_flags.h"
#include "tools/cli/profile_output.h"
#include "tools/cli/status_line.h"
#include "tools/cvm/commands/commands.h"
#include "tools/cvm/commands/test_warnings.h"

namespace cvm {
namespace {

constexpr Flag kName{"--name", "NAME", "run only the tests with exactly this name"};
constexpr Flag kRandom{"--random", "", "shuffle the tests within each file"};
constexpr Flag kShuffleSeed{
    "--seed", "N", "repeat the order, the generated arguments and revertibleRandom of the run that showed N"};
constexpr Flag kRuns{"--runs", "N", "run each test that has parameters N times (default: 256)"};
constexpr Flag kTrace{"--trace", "", "show the transactions, scripts, calls and events of a test that fails"};
constexpr Flag kWatch{"--watch", "", "stay, and run again the files that a saved change affects"};
constexpr Flag kJobs{"--jobs", "N", "run N files at once (default: one for each processor)"};
constexpr Flag kBaseDir{"--base-dir", "DIR", "where to search for *_test.cdc (default: here)"};
constexpr Flag kCover{"--cover", "", "count how often each statement runs"};
constexpr Flag kCoverBranches{"--cover-branches", "", "the same, with functions and branches, and a table"};
constexpr Flag kCoverProfile{"--coverprofile", "FILE",
                             "where to: .info, .lcov or .json (default: lcov.info)"};
constexpr Flag kCoverCode{"--covercode", "all|contracts", "whether to cover scripts and transactions too"};
constexpr Flag kJunit{"--junit", "FILE", "also write the results as JUnit XML"};
constexpr Flag kOutput{"--output", "text|json", "json is the form that `flow test` prints"};
constexpr Flag kSave{"--save", "FILE", "write the results there instead of printing them"};
constexpr Flag kLog{"--log", "LEVEL", "none or error hides what programs log"};

constexpr Flag kShortOutput{"-o", "text|json", "the same as --output"};
constexpr Flag kFormat{"--format", "text|json", "the same as --output"};
constexpr Flag kShortSave{"-s", "FILE", "the same as --save"};
constexpr Flag kShortLog{"-l", "LEVEL", "the same as --log"};

constexpr Flag kIgnoredNetwork{"--network", "NAME", "no effect: tests always use the `testing` aliases"};
constexpr Flag kShortIgnoredNetwork{"-n", "NAME", "no effect"};
constexpr Flag kSkipVersionCheck{"--skip-version-check", "", "no effect"};
constexpr Flag kYes{"--yes", "", "no effect"};
constexpr Flag kShortYes{"-y", "", "no effect"};
constexpr Flag kFork{"--fork", "[=NETWORK]", "refused: tests never connect to a network"};
constexpr Flag kForkHost{"--fork-host", "HOST", "refused"};
constexpr Flag kForkHeight{"--fork-height", "N", "refused"};

constexpr std::array kFlags = {&kJson,
                               &kImportFolder,
                               &kName,
                               &kRandom,
                               &kShuffleSeed,
                               &kRuns,
                               &kTrace,
                               &kWatch,
                               &kJobs,
                               &kBaseDir,
                               &kCover,
                               &kCoverBranches,
                               &kCoverProfile,
                               &kCoverCode,
                               &kJunit,
                               &kProfile,
                               &kProfileBy,
                               &kRelaxedAccess,
                               &kNoOptimization,
                               &kJit,
                               &kMaxComputation,
                               &kMaxMemory,
                               &kMaxDepth,
                               &kConfigPath,
                               &kShortConfigPath,
                               &kOutput,
                               &kShortOutput,
                               &kFormat,
                               &kSave,
                               &kShortSave,
                               &kLog,
                               &kShortLog,
                               &kIgnoredNetwork,
                               &kShortIgnoredNetwork,
                               &kSkipVersionCheck,
                               &kYes,
                               &kShortYes,
                               &kFork,
                               &kForkHost,
                               &kForkHeight};

/// The value of a flag that has several names, which must be one of `choices`, the first of which is the
/// default.
std::string choiceOf(const CommandLine& line, CommandLine::Spellings flags, CommandLine::Choices choices) {
  const auto* given =
      std::find_if(flags.begin(), flags.end(), [&](const Flag* flag) { return line.has(*flag); });
  return line.choice(given != flags.end() ? **given : **flags.begin(), choices);
}

bool isCovering(const CommandLine& line) { return line.has(kCover) || line.has(kCoverBranches); }

/// `flow test` takes any other word for `all`, and the scripts of some projects give one.
Covering coveringOf(const CommandLine& line) {
  const std::string word = line.value(kCoverCode).value_or("all");
  if (word == "contracts") return Covering::Contracts;
  if (word != "all") showWarning("usage", "--covercode takes all or contracts; `" + word + "` counts as all");
  return Covering::All;
}

std::string coveragePathOf(const CommandLine& line) {
  if (line.has(kCoverProfile) && !isCovering(line)) throw UsageError("--coverprofile needs --cover");
  std::string path = line.value(kCoverProfile).value_or("lcov.info");
  if (path.ends_with(".info") || path.ends_with(".lcov") || path.ends_with(".json")) return path;
  throw UsageError("the name of --coverprofile chooses its format, and must end in .info, .lcov or .json");
}

/// To `flow test` a seed of zero is none, so it shuffles nothing, and leaves `--random` to choose.
void chooseSeed(const CommandLine& line, TestOptions& options) {
  const uint64_t given = line.number(kShuffleSeed).value_or(0);
  const bool isChosen = given != 0 || (line.has(kShuffleSeed) && !line.has(kRandom));
  options.seed = isChosen ? given : uint64_t{std::random_device()()} + 1;
  options.engine.environment.seed = options.seed;
  if (given != 0) options.shuffling = Shuffling::UnlessFileHasProperties;
  if (line.has(kRandom)) options.shuffling = Shuffling::Always;
}

TestOptions optionsOf(const CommandLine& line, const StatusLine& status) {
  if (line.has(kFork) || line.has(kForkHost) || line.has(kForkHeight)) {
    throw UsageError(
        "--fork needs the state of a live network, and tests never connect to one; use `flow test` for that");
  }
  const uint64_t jobs = line.number(kJobs).value_or(0);
  TestOptions options{.engine = runningOptions(line),
                      .onlyName = line.value(kName),
                      .isTraced = line.has(kTrace),
                      .isProfiled = line.has(kProfile),
                      .jobs = jobs != 0 ? jobs : std::max(1U, std::thread::hardware_concurrency())};
  if (isCovering(line)) options.covering = coveringOf(line);
  options.engine.compiler.countsBranches = line.has(kCoverBranches);
  chooseSeed(line, options);
  options.runs = line.number(kRuns, UINT32_MAX).value_or(options.runs);
  if (options.runs == 0) throw UsageError("--runs must be at least 1");
  options.engine.format = ValueFormat::Cadence;
  const std::string level = choiceOf(line, {&kLog, &kShortLog}, {"info", "debug", "error", "none"});
  options.engine.onLog = [isShown = level == "info" || level == "debug",
                          eraser = status.eraser()](std::string_view text) {
    const std::string shown = std::string(eraser) + "LOG: " + printable(text) + "\n";
    if (isShown) std::fputs(shown.c_str(), stderr);
  };
  return options;
}

/// A folder stands for the test files under it.
std::vector<std::string> filesOf(const CommandLine& line) {
  if (line.operands().empty()) return findTestFiles(line.value(kBaseDir).value_or("."));
  std::vector<std::string> paths;
  for (const std::string& operand : line.operands()) {
    for (std::string& path : isFolder(operand) ? findTestFiles(operand) : std::vector{operand})
      paths.push_back(std::move(path));
  }
  return paths;
}

/// The folders that are searched for test files.
std::vector<std::string> foldersOf(const CommandLine& line) {
  if (line.operands().empty()) return {line.value(kBaseDir).value_or(".")};
  std::vector<std::string> folders = line.operands();
  std::erase_if(folders, [](const std::string& operand) { return !isFolder(operand); });
  return folders;
}

/// Refuses now what could not be written, or must not be, after the run.
void claimOutputs(const CommandLine& line, const std::vector<std::string>& paths, OutputFiles& outputs) {
  for (const std::string& path : paths) outputs.protect(path);
  for (const std::string& path : namedProjectPaths(line)) outputs.protect(path);
  if (isCovering(line)) outputs.claim(coveragePathOf(line));
  for (const std::optional<std::string>& path : {line.value(kJunit), line.value({&kSave, &kShortSave})}) {
    if (path) outputs.claim(*path);
  }
}

ExitStatus statusOf(const TestRun& run) {
  const auto isUnreadable = [](const FileResult& file) { return file.isUnreadable; };
  if (std::any_of(run.files.begin(), run.files.end(), isUnreadable)) return ExitStatus::Unusable;
  const Tally tally(run.files);
  return tally.failed + tally.broken == 0 ? ExitStatus::Done : ExitStatus::Failed;
}

TestRun runAndReport(const CommandLine& line, const std::vector<std::string>& paths) {
  const StatusLine status;
  const TestOptions options = optionsOf(line, status);
  const std::string coveragePath = coveragePathOf(line);
  const bool isFlowJson =
      choiceOf(line, {&kOutput, &kShortOutput, &kFormat}, {"text", "inline", "json"}) == "json";
  const bool isText = !isFlowJson && !line.has(kJson);
  const std::optional<std::string> savePath = line.value({&kSave, &kShortSave});
  OutputFiles outputs;
  claimOutputs(line, paths, outputs);
  const ProfileOutput profileOutput(line, outputs);

  std::string output;
  size_t finished = 0;
  const auto showProgress = [&] {
    if (finished < paths.size())
      status.show("running file " + std::to_string(finished + 1) + " of " + std::to_string(paths.size()));
  };
  showProgress();
  TestRun run = runTestFiles(paths, options, [&](const FileResult& file) {
    status.hide();
    if (isText) output += toText(file);
    if (!savePath) print(std::exchange(output, {}));
    ++finished;
    showProgress();
  });
  output += isText ? summaryOf(run) : line.has(kJson) ? toJson(run) : toFlowJson(run);

  // Results in text are shown even if a file cannot be written; in JSON that error is the one report.
  if (isText && !savePath) print(std::exchange(output, {}));
  if (const auto junitPath = line.value(kJunit)) replaceFile(*junitPath, toJunit(run));
  if (run.coverage)
    replaceFile(coveragePath,
                coveragePath.ends_with(".json") ? run.coverage->toJson() : run.coverage->toLcov());
  profileOutput.write(run.profile, "cvm test");
  if (savePath) {
    replaceFile(*savePath, output);
  } else if (!isText) {
    printJson(std::string_view(output).substr(0, output.find_last_not_of('\n') + 1));
  }
  warnOfOutcome(run, options.onlyName);
  return run;
}

// Its own messages go to standard error, so that with --json the output is one report for each round.
ExitStatus watch(const CommandLine& line) {
  // A file that is written anew each time must describe all the tests.
  const bool runsAll =
      isCovering(line) || line.has(kJunit) || line.has(kProfile) || line.value({&kSave, &kShortSave});
  TestWatcher watcher([&] { return filesOf(line); }, line.value(kBaseDir).value_or("."));
  const std::atomic<bool>& interrupt = *catchInterrupt();
  for (std::vector<std::string> paths = filesOf(line);;) {
    watcher.note(runAndReport(line, paths));
    if (interrupt) return ExitStatus::Failed;
    const std::vector<std::string> failing = watcher.failing();
    showMessage((failing.empty() ? "" : "Failing: " + listOf(failing) + "\n") +
                "Watching for changes; Ctrl-C ends it\n");
    std::optional<TestWatcher::Change> change = watcher.wait(interrupt);
    if (!change) return failing.empty() ? ExitStatus::Done : ExitStatus::Failed;
    showMessage("\nChanged: " + listOf(change->files) + "\n");
    paths = runsAll ? filesOf(line) : std::move(change->tests);
  }
}

ExitStatus test(const CommandLine& line) {
  if (line.values(kName).size() > 1) showWarning("usage", "only the last --name counts");
  if (line.has(kWatch)) return watch(line);
  const TestRun run = runAndReport(line, filesOf(line));
  warnOfOverlookedFiles(foldersOf(line), line.operands());
  return statusOf(run);
}

}  // namespace

constexpr Command kTestCommand{"cvm test", "[FILE...]",
                               "Run test suites that were written for `flow test`.\n"
                               "Without a FILE, runs every *_test.cdc under the working directory.",
                               kFlags, test};

}  // namespace cvm
