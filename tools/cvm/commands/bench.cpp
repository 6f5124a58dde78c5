// `cvm bench`: times a script. Each call is a whole run, from reading the arguments to formatting the result.
#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>

#include "tools/cli/console.h"
#include "tools/cli/engine_flags.h"
#include "tools/cvm/commands/commands.h"
#include "vm/bytecode/module.h"

namespace cvm {
namespace {

constexpr Flag kSamples{"--samples", "N", "how many timings to take (default: 10)"};
constexpr std::array kFlags = {&kSamples, &kJson,           &kRelaxedAccess, &kNoOptimization,
                               &kJit,     &kImportFolder,   &kState,         &kArgumentsJson,
                               &kSeed,    &kMaxComputation, &kMaxMemory,     &kMaxDepth};

constexpr uint64_t kDefaultSamples = 10;
constexpr uint64_t kMostSamples = 100'000;
constexpr double kShortestSampleSeconds = 0.05;

/// Ends the timing: a call did not succeed.
struct FailedCall {
  Report report;
};

/// An engine with the script in it.
class Subject {
 public:
  explicit Subject(const CommandLine& line)
      : invocation_(invocationOf(line)),
        engine_(quiet(runningOptions(line))),
        program_(engine_.open(line.file())) {
    if (!program_.hasErrors && engine_.compiler().generate(program_)->transactionCount != 0) {
      throw UsageError("only a script can be timed: a transaction would change the ledger with every call");
    }
  }

  Machine& machine() { return engine_.machine(); }

  Report call() {
    Report report = engine_.run(program_, invocation_);
    if (!report.succeeded()) throw FailedCall{std::move(report)};
    return report;
  }

  double secondsFor(uint64_t calls) {
    const auto start = std::chrono::steady_clock::now();
    for (uint64_t done = 0; done < calls; ++done) call();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

 private:
  static EngineOptions quiet(EngineOptions options) {
    options.onLog = [](std::string_view /*line*/) {};
    return options;
  }

  Invocation invocation_;
  Engine engine_;
  Program& program_;
};

struct Measurement {
  Report report;
  uint64_t instructions = 0;
  uint64_t callsPerSample = 1;
  std::vector<double> rates;  // Calls a second, sorted.
  uint64_t peakBytes = 0;
  std::vector<CompiledFunction> compiled;

  double median() const { return (rates[(rates.size() - 1) / 2] + rates[rates.size() / 2]) / 2; }

  /// The root mean square of the distances from the median, as a share of it.
  double spread() const {
    double sum = 0;
    for (const double rate : rates) sum += (rate - median()) * (rate - median());
    return std::sqrt(sum / static_cast<double>(rates.size())) / median();
  }
};

/// Counting slows a machine down, so it has one of its own.
void count(const CommandLine& line, Measurement& measurement) {
  Subject subject(line);
  subject.machine().countInstructions(true);
  measurement.report = subject.call();
  measurement.instructions = subject.machine().instructionsExecuted();
}

void time(const CommandLine& line, uint64_t samples, Measurement& measurement) {
  Subject subject(line);
  uint64_t& calls = measurement.callsPerSample;
  while (subject.secondsFor(calls) < kShortestSampleSeconds) calls *= 2;  // This is also the warm-up.
  while (measurement.rates.size() < samples) {
    measurement.rates.push_back(static_cast<double>(calls) / subject.secondsFor(calls));
  }
  std::sort(measurement.rates.begin(), measurement.rates.end());
  measurement.compiled = subject.machine().compiledFunctions();
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  measurement.peakBytes = static_cast<uint64_t>(usage.ru_maxrss) * 1024;
}

/// With at least four significant digits, and no exponent.
std::string decimal(double value) {
  const int places = value > 0 ? std::clamp(3 - static_cast<int>(std::floor(std::log10(value))), 0, 9) : 0;
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "%.*f", places, value);
  return text.data();
}

std::string duration(double seconds) {
  if (seconds >= 1) return decimal(seconds) + " s";
  return seconds >= 1e-3 ? decimal(seconds * 1e3) + " ms" : decimal(seconds * 1e6) + " us";
}

std::string describe(std::span<const CompiledFunction> functions) {
  std::string text;
  for (const CompiledFunction& function : functions) {
    text += (text.empty() ? "" : ", ") + function.name + " (";
    text += function.bytes != 0 ? std::to_string(function.bytes) + " bytes)"
                                : "interpreted: " + function.whyInterpreted + ")";
  }
  return text.empty() ? "none" : text;
}

void printAsJson(const Measurement& measurement) {
  std::vector<Json> compiled;
  for (const CompiledFunction& function : measurement.compiled) {
    if (function.bytes != 0)
      compiled.emplace_back(
          JsonObject{{"name", function.name}, {"bytes", function.bytes}, {"rounds", function.rounds}});
  }
  const JsonObject figures{{"callsPerSecond", Json::number(decimal(measurement.median()))},
                           {"slowest", Json::number(decimal(measurement.rates.front()))},
                           {"fastest", Json::number(decimal(measurement.rates.back()))},
                           {"spread", Json::number(decimal(measurement.spread()))},
                           {"samples", measurement.rates.size()},
                           {"callsPerSample", measurement.callsPerSample},
                           {"instructions", measurement.instructions},
                           {"peakMemoryBytes", measurement.peakBytes},
                           {"compiled", Json::array(compiled)}};
  printJson(jsonOf(measurement.report).add("bench", figures).text());
}

void printTable(const Measurement& measurement) {
  showDiagnostics(measurement.report.diagnostics);
  printUserLine("result          " + measurement.report.result.value_or("()"));
  printLine("calls a second  " + decimal(measurement.median()) + " +/- " +
            decimal(measurement.spread() * 100) + "% (" + decimal(measurement.rates.front()) + " to " +
            decimal(measurement.rates.back()) + "; " + std::to_string(measurement.rates.size()) +
            " samples of " + std::to_string(measurement.callsPerSample) + ")");
  printLine("time a call     " + duration(1 / measurement.median()));
  printLine("instructions    " + std::to_string(measurement.instructions));
  printLine("computation     " + std::to_string(measurement.report.computation));
  printUserLine("machine code    " + describe(measurement.compiled));
  printLine("peak memory     " + decimal(static_cast<double>(measurement.peakBytes) / (1 << 20)) + " MiB");
}

ExitStatus bench(const CommandLine& line) try {
  const uint64_t samples = line.number(kSamples, kMostSamples).value_or(kDefaultSamples);
  if (samples == 0) throw UsageError("--samples must be at least 1");
  Measurement measurement;
  count(line, measurement);
  time(line, samples, measurement);
  line.has(kJson) ? printAsJson(measurement) : printTable(measurement);
  return ExitStatus::Done;
} catch (const FailedCall& failed) {
  return showReport(failed.report, line.has(kJson));
}

}  // namespace

constexpr Command kBenchCommand{"cvm bench", "FILE [ARG...]",
                                "Time a script's main: calls a second, spread, instructions and memory.",
                                kFlags, bench};

}  // namespace cvm
