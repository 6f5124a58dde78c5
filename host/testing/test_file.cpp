// The life of one test file: its globals, `setup`, each test between `beforeEach` and `afterEach`,
// `tearDown`. A test that aborts has failed, and the next one runs; anything else that aborts ends the file.
#include <algorithm>
#include <random>

#include "host/imports/paths.h"
#include "host/ledger/contract_syntax.h"
#include "host/support/files.h"
#include "host/system/own_programs.h"
#include "host/testing/call_recorder.h"
#include "host/testing/failure_text.h"
#include "host/testing/properties/property_test.h"
#include "host/testing/stopwatch.h"
#include "host/testing/test_bed.h"
#include "host/testing/test_libraries.h"
#include "host/testing/test_runner.h"
#include "vm/profiler.h"

namespace cvm {
namespace {

/// The flow.json of the working directory, or else the nearest above the test, if there is one.
std::vector<std::string> usualProject(const std::string& testPath) {
  if (std::string here(kProjectFileName); isRegularFile(here)) return {here};
  std::vector<std::string> above = findUpwards(folderOf(testPath), kProjectFileName);
  if (!above.empty()) above.resize(1);
  return above;
}

/// The same order for a seed on every platform, which `std::shuffle` does not promise.
void shuffle(std::vector<const FunctionNode*>& tests, uint64_t seed) {
  std::mt19937_64 random(seed);
  for (size_t count = tests.size(); count > 1; --count) std::swap(tests[count - 1], tests[random() % count]);
}

/// What keeps a file that compiles from being run as tests.
std::vector<Diagnostic> obstaclesIn(const Program& program) {
  std::vector<Diagnostic> problems;
  const auto refuse = [&](SourceRange range, AbortCode code, std::string message) {
    problems.push_back({.code = std::string(codeName(code)),
                        .message = std::move(message),
                        .place = Excerpt::of(*program.source, range)});
  };
  for (const Stmt* statement : program.checked->syntax.statements) {
    if (const auto* pragma = statement->tryAs<PragmaDecl>();
        pragma != nullptr && program.source->text(pragma->value->range).starts_with("test_fork")) {
      refuse(pragma->range, AbortCode::Unsupported,
             "`#test_fork` needs the state of a live network, and tests never connect to one");
    }
    const FunctionNode* test = asTest(*statement);
    if (test != nullptr && test->resultAnnotation.node != nullptr) {
      refuse(test->name.range, AbortCode::InvalidEntryPointParameterCount,
             "a test function has no return type");
    }
  }
  return problems;
}

class FileRun {
 public:
  FileRun(const TestOptions& options, JobCache& cache, FileResult& result)
      : options_(options),
        result_(result),
        profiler_(result.profile),
        bed_(result.path, engineOptions(cache), cache.sources, options.isTraced ? &trace_ : nullptr) {}

  void run() {
    bool hasEnded = false;
    const Report report = bed_.engine().perform(RunKind::Script, [&](Report& /*report*/) {
      try {
        runAll();
      } catch (const Abort& abort) {
        result_.error = bed_.explain(abort);
        if (options_.isTraced) result_.trace = trace_.text();
      }
      hasEnded = true;
    });
    // After its end, only keeping the test's copies of stored values can fail, and those are not kept.
    if (!hasEnded) result_.error = failureText(report);
    if (options_.covering != Covering::Nothing) collectCoverage();
    collectInputs();
  }

 private:
  EngineOptions engineOptions(const JobCache& cache) {
    EngineOptions engine = options_.engine;
    engine.compilations = cache.compilations;
    if (engine.environment.projectPaths.empty()) engine.environment.projectPaths = usualProject(result_.path);
    engine.environment.makeHooks = nullptr;
    engine.compiler.countsStatements = options_.covering != Covering::Nothing;
    engine.statementCounts = &counts_;
    engine.profiler = options_.isProfiled ? &profiler_ : nullptr;
    if (engine.onLog) {
      engine.onLog = [this](std::string_view line) {
        if (!isShrinking_) options_.engine.onLog(line);
      };
    }
    if (options_.isTraced) {
      engine.compiler.optimize = false;
      engine.compiler.isDebugged = true;
      engine.debugger = &recorder_;
    }
    return engine;
  }

  void runAll() {
    Engine& engine = bed_.engine();
    Program& program = engine.compiler().check({.path = result_.path, .text = readFile(result_.path)});
    const std::vector<Diagnostic> problems =
        program.hasErrors ? withAdviceOnTestLibraries(program.diagnostics) : obstaclesIn(program);
    if (!problems.empty()) {
      result_.error = failureText(problems);
      return;
    }
    program.isTest = true;
    const std::vector<const FunctionNode*> tests = chooseTests(program);
    if (tests.empty() && options_.onlyName) return;

    trace_.turn(true);
    instance_ = &engine.link(program);
    for (Program* imported : dependenciesOf(program)) engine.machine().initializeGlobals(*imported->instance);
    engine.machine().initializeGlobals(*instance_);
    callIfDeclared("setup");
    for (const FunctionNode* test : tests) {
      callIfDeclared("beforeEach");
      runTest(program, *test);
      callIfDeclared("afterEach");
    }
    callIfDeclared("tearDown");
  }

  std::vector<const FunctionNode*> chooseTests(const Program& program) const {
    std::vector<const FunctionNode*> tests;
    for (const Stmt* statement : program.checked->syntax.statements) {
      const FunctionNode* test = asTest(*statement);
      if (test != nullptr && (!options_.onlyName || test->name.text == *options_.onlyName))
        tests.push_back(test);
    }
    const bool hasProperties =
        std::ranges::any_of(tests, [](auto* test) { return !test->parameters.empty(); });
    if (options_.shuffling >= (hasProperties ? Shuffling::Always : Shuffling::UnlessFileHasProperties))
      shuffle(tests, options_.seed);
    return tests;
  }

  /// Each call has the whole budget of computation.
  void callIfDeclared(std::string_view function) {
    Machine& machine = bed_.engine().machine();
    if (machine.functionType(*instance_, function) == nullptr) return;
    machine.runtime().meter.reset(options_.engine.limits.computation);
    bed_.forgetLastScript();
    machine.call(*instance_, function);
  }

  void runTest(const Program& program, const FunctionNode& test) {
    const Stopwatch stopwatch;
    trace_.clear();
    // Of a property test, only the run of the counterexample is traced.
    trace_.turn(test.parameters.empty());
    TestResult result = test.parameters.empty() ? runOnce(test.name.text)
                                                : runProperty(bed_, program, test, propertyOptions());
    if (options_.isTraced && result.failure && trace_.isOn()) result.trace = trace_.text();
    trace_.clear();
    trace_.turn(true);
    result.seconds = stopwatch.seconds();
    result_.tests.push_back(std::move(result));
  }

  TestResult runOnce(std::string_view name) {
    TestResult result{.name = std::string(name)};
    try {
      callIfDeclared(name);
    } catch (const Abort& abort) {
      if (abort.code == AbortCode::Interrupted) throw;
      result.failure = bed_.explain(abort);
    }
    return result;
  }

  PropertyOptions propertyOptions() {
    PropertyOptions property{.runs = options_.runs, .seed = options_.seed};
    property.repeatingFlags = "--seed " + std::to_string(options_.seed);
    if (options_.shuffling == Shuffling::Always) property.repeatingFlags += " --random";
    if (options_.runs > TestOptions().runs)
      property.repeatingFlags += " --runs " + std::to_string(options_.runs);
    property.onPhase = [this](PropertyOptions::Phase phase) {
      isShrinking_ = phase == PropertyOptions::Phase::Shrinking;
      trace_.turn(!isShrinking_);
    };
    return property;
  }

  void collectInputs() {
    result_.inputs.insert(bed_.filesSought().begin(), bed_.filesSought().end());
    for (Engine* engine : {&bed_.chainEngine(), &bed_.engine()}) {
      for (const Program& program : engine->compiler().programs()) {
        const bool hasFile =
            program.source->path() != program.name && !isOwnProgramPath(program.source->path());
        if (hasFile) result_.inputs.insert(program.source->path());
      }
    }
  }

  /// System contracts and code that is written inside a test have no file, and so are left out.
  void collectCoverage() {
    for (Engine* engine : {&bed_.chainEngine(), &bed_.engine()}) {
      const bool coversAll = options_.covering == Covering::All && engine == &bed_.chainEngine();
      for (const Program& program : engine->compiler().programs()) {
        const std::string& path = program.source->path();
        if (program.hasErrors || program.checked == nullptr || path == result_.path || !isRegularFile(path))
          continue;
        if (coversAll || soleContractOf(program.checked->syntax) != nullptr)
          result_.coverage.add(program, counts_);
      }
    }
  }

  const TestOptions& options_;
  FileResult& result_;
  StatementCounts counts_;
  Profiler profiler_;
  CallTrace trace_;
  CallRecorder recorder_{trace_};
  bool isShrinking_ = false;
  TestBed bed_;
  Instance* instance_ = nullptr;
};

}  // namespace

FileResult runTestFile(const std::string& path, const TestOptions& options, JobCache& cache) {
  const Stopwatch stopwatch;
  FileResult result{.path = path};
  const std::vector<std::string>& named = options.engine.environment.projectPaths;
  for (const std::string& project : named.empty() ? usualProject(path) : named) result.inputs.insert(project);
  result.inputs.insert(path);
  try {
    if (options.engine.interrupt != nullptr && *options.engine.interrupt) raise(AbortCode::Interrupted);
    FileRun(options, cache, result).run();
  } catch (const Abort& abort) {
    result.error = "error: " + abort.message;
  } catch (const FileError& error) {
    result.error = std::string("error: ") + error.what();
    result.isUnreadable = true;
  }
  result.seconds = stopwatch.seconds();
  return result;
}

}  // namespace cvm
