// Joins the compiler, a machine and an environment, and runs any number of programs on them, one at a time.
//
// A rejected program or an abort is an ordinary outcome, found in the Report; only a file that cannot be
// read, written or loaded throws, as FileError. Engines share nothing, so each may have a thread of its own.
#pragma once

#include <functional>

#include "host/environment.h"
#include "host/report.h"
#include "vm/machine.h"

namespace cvm {

class EngineDebugger;

struct Limits {
  uint64_t computation = Meter::kUnlimited;  // For each run.
  size_t memory = Heap::kDefaultLimit;
  uint32_t depth = Machine::kDefaultMaxDepth;
};

struct EngineOptions {
  CompilerOptions compiler;
  /// If set, what other engines on this thread have compiled is not compiled again.
  std::shared_ptr<CompilationCache> compilations;
  EnvironmentOptions environment;
  Limits limits;
  Compiling compiling = Compiling::Never;
  ValueFormat format = ValueFormat::Cadence;
  /// If set, takes each line as it is logged, and reports keep none.
  std::function<void(std::string_view)> onLog;
  /// If set, writes the results and events of reports, in place of `format`.
  std::function<std::string(const Value&)> formatValue;
  /// Where code that is compiled with `countsStatements` counts.
  StatementCounts* statementCounts = nullptr;
  /// If set, records the cost of every run. Engines on one thread may share it.
  Profiler* profiler = nullptr;
  /// If set, may stop any run of code that is compiled with `isDebugged`. Engines on one thread may share it.
  EngineDebugger* debugger = nullptr;
  /// A run aborts soon after this becomes true.
  const std::atomic<bool>* interrupt = nullptr;
};

/// The arguments of a script or transaction: literals, or else JSON.
struct Invocation {
  std::vector<std::string> literals;  // Each is read as its parameter's type.
  std::optional<std::string> json;    // An array of JSON-Cadence values.
  std::vector<uint64_t> signers;
};

class Engine {
 public:
  explicit Engine(EngineOptions options);
  ~Engine();
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  /// Checks a source file, or loads a .cbc file; the first bytes tell which it is.
  Program& open(const std::string& path);
  /// The same for content that is in memory.
  Program& open(const std::string& path, std::string content);
  /// The content of a .cbc file for a program that has no errors.
  std::string save(Program& program);

  /// Runs a transaction, or a script's `main`, on fresh globals. A program with errors only reports them.
  Report run(Program& program, const Invocation& invocation = {});

  // The parts of the above, for environments and for other commands.

  /// Does `work` as one run: within the limits, and all or nothing. An Abort becomes the report's failure.
  Report perform(RunKind kind, const std::function<void(Report&)>& work);
  /// Generates and links a program that has no errors, after its imports, unless that has been done.
  Instance& link(Program& program);
  /// Reads arguments as the given types, or aborts.
  std::vector<Value> readArguments(const Invocation& invocation, std::span<const Type* const> parameters);
  /// Adds to the report of the current run.
  void log(std::string_view line);
  void emit(const Value& event);
  /// Aborts if it is a debugger's expression that asks for `action`, which would change the run.
  void refuseIfInspected(std::string_view action) const;
  /// A value as a report shows it.
  std::string format(const Value& value);
  /// An abort with the source line on which it happened.
  Failure describe(const Abort& abort) const;
  /// Starts a new machine, into which programs are linked again as they are needed. Only between runs, or
  /// first thing in `Environment::begin`.
  void replaceMachine();
  /// Has the machine replaced before the next run.
  void spoilMachine() noexcept { isMachineSpoiled_ = true; }
  /// Changes whenever the machine is replaced.
  uint64_t machineNumber() const { return machineNumber_; }
  /// Only between runs.
  void setLimits(const Limits& limits);

  const EngineOptions& options() const { return options_; }
  Environment& environment() { return *environment_; }
  Compiler& compiler() { return compiler_; }
  Machine& machine() { return *machine_; }
  Runtime& runtime() { return machine_->runtime(); }

 private:
  void transact(RunKind kind, const std::function<void(Report&)>& work, Report& report);
  /// Adds to the report, whose text counts against the memory limit.
  void keep(std::vector<std::string>& lines, std::string line);
  void runScript(Program& program, const Invocation& invocation, Report& report);
  void runTransaction(Program& program, const Invocation& invocation);
  VerifiedModules* verifiedModulesFor(const Program& program) const;
  Instance& prepare(Program& program);
  /// `program`, or the same sources compiled again if a deployed contract that it imports has changed.
  Program& upToDate(Program& program);

  EngineOptions options_;
  std::unique_ptr<Environment> environment_;
  Compiler compiler_;
  std::unique_ptr<Machine> machine_;
  Report* report_ = nullptr;  // Of the current run.
  size_t reportBytes_ = 0;
  bool isMachineSpoiled_ = false;  // A module that failed to link has left its types behind.
  uint64_t machineNumber_ = 0;
};

}  // namespace cvm
