// The life of one test file: its globals, `setup`, each test between `beforeEach` and `afterEach`,
// `tearDown`. A test that aborts has failed, and the next one runs; anything else that aborts ends the file.
#include <random>

#include "host/imports/paths.h"
#include "host/ledger/contract_syntax.h"
#include "host/support/files.h"
#include "host/testing/failure_text.h"
#include "host/testing/stopwatch.h"
#include "host/testing/test_bed.h"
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
void shuffle(std::vector<std::string_view>& names, uint64_t seed) {
  std::mt19937_64 random(seed);
  for (size_t count = names.size(); count > 1; --count) std::swap(names[count - 1], names[random() % count]);
}

const FunctionNode* asTest(const Stmt& statement) {
  const auto* declaration = statement.tryAs<FunctionDecl>();
  return declaration != nullptr && declaration->name.text.starts_with("test") ? &declaration->function
                                                                              : nullptr;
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
    if (test != nullptr && (!test->parameters.empty() || test->resultAnnotation.node != nullptr)) {
      refuse(test->name.range, AbortCode::InvalidEntryPointParameterCount,
             "a test function takes no arguments and has no return type");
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
        bed_(result.path, engineOptions(cache), cache.sources) {}

  void run() {
    bool hasEnded = false;
    const Report report = bed_.engine().perform(RunKind::Script, [&](Report& /*report*/) {
      try {
        runAll();
      } catch (const Abort& abort) {
        result_.error = failureText(bed_.engine(), abort);
      }
      hasEnded = true;
    });
    // After its end, only keeping the test's copies of stored values can fail, and those are not kept.
    if (!hasEnded) result_.error = failureText(report);
    if (options_.covering != Covering::Nothing) collectCoverage();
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
    return engine;
  }

  void runAll() {
    Engine& engine = bed_.engine();
    Program& program = engine.compiler().check({.path = result_.path, .text = readFile(result_.path)});
    const std::vector<Diagnostic> problems = program.hasErrors ? program.diagnostics : obstaclesIn(program);
    if (!problems.empty()) {
      result_.error = failureText(problems);
      return;
    }
    const std::vector<std::string_view> names = chooseTests(program);
    if (names.empty() && options_.onlyName) return;

    instance_ = &engine.link(program);
    for (Program* imported : dependenciesOf(program)) engine.machine().initializeGlobals(*imported->instance);
    engine.machine().initializeGlobals(*instance_);
    callIfDeclared("setup");
    for (const std::string_view name : names) {
      callIfDeclared("beforeEach");
      runTest(name);
      callIfDeclared("afterEach");
    }
    callIfDeclared("tearDown");
  }

  std::vector<std::string_view> chooseTests(const Program& program) const {
    std::vector<std::string_view> names;
    for (const Stmt* statement : program.checked->syntax.statements) {
      const FunctionNode* test = asTest(*statement);
      if (test != nullptr && (!options_.onlyName || test->name.text == *options_.onlyName))
        names.push_back(test->name.text);
    }
    if (options_.shuffleSeed) shuffle(names, *options_.shuffleSeed);
    return names;
  }

  /// Each call has the whole budget of computation.
  void callIfDeclared(std::string_view function) {
    Machine& machine = bed_.engine().machine();
    if (machine.functionType(*instance_, function) == nullptr) return;
    machine.runtime().meter.reset(options_.engine.limits.computation);
    machine.call(*instance_, function);
  }

  void runTest(std::string_view name) {
    const Stopwatch stopwatch;
    std::optional<std::string> failure;
    try {
      callIfDeclared(name);
    } catch (const Abort& abort) {
      if (abort.code == AbortCode::Interrupted) throw;
      failure = failureText(bed_.engine(), abort);
    }
    result_.tests.push_back({std::string(name), std::move(failure), stopwatch.seconds()});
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
  TestBed bed_;
  Instance* instance_ = nullptr;
};

}  // namespace

FileResult runTestFile(const std::string& path, const TestOptions& options, JobCache& cache) {
  const Stopwatch stopwatch;
  FileResult result{.path = path};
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
