// Loading, linking, and the frame around every run. What a run does is in entry_points.cpp.
#include "host/engine.h"

#include <utility>

#include "host/bundling.h"
#include "host/engine_debugger.h"
#include "host/support/files.h"
#include "runtime/json/json_cadence.h"
#include "runtime/print.h"
#include "stdlib/account/account_fields.h"
#include "stdlib/catalog.h"
#include "vm/profiler.h"

namespace cvm {

Engine::Engine(EngineOptions options)
    : options_(std::move(options)),
      environment_(openEnvironment(*this, options_.environment)),
      compiler_(options_.compilations ? options_.compilations
                                      : std::make_shared<CompilationCache>(builtinCatalog()),
                *environment_, options_.compiler) {
  replaceMachine();
}

Engine::~Engine() { environment_->releaseValues(); }

void Engine::replaceMachine() {
  if (machine_ != nullptr) environment_->releaseValues();
  for (Program& program : compiler_.programs()) program.instance = nullptr;
  ++machineNumber_;
  isMachineSpoiled_ = false;
  machine_ = std::make_unique<Machine>(builtinCatalog(), environment_->host());
  machine_->setCompiling(options_.compiling);
  machine_->countStatementsIn(options_.statementCounts);
  machine_->profileWith(options_.profiler);
  machine_->debugWith(options_.debugger);
  if (options_.debugger != nullptr) options_.debugger->attach(*this);
  runtime().meter.watch(options_.interrupt);
  setLimits(options_.limits);
}

void Engine::setLimits(const Limits& limits) {
  options_.limits = limits;
  machine_->setMaxDepth(limits.depth);
  runtime().heap.setLimit(limits.memory);
  runtime().meter.reset(limits.computation);
}

Program& Engine::open(const std::string& path) { return open(path, readFile(path)); }

Program& Engine::open(const std::string& path, std::string content) {
  if (!isBytecodeFile(path, content)) return compiler_.check({.path = path, .text = std::move(content)});
  return unbundleProgram(compiler_, *environment_, readBytecodeFile(path, content));
}

std::string Engine::save(Program& program) { return writeBundle(bundleProgram(compiler_, program)); }

// Only what the cache has compiled is sure to have the same imports wherever it is linked.
VerifiedModules* Engine::verifiedModulesFor(const Program& program) const {
  return options_.compilations && program.checked != nullptr ? &options_.compilations->verified() : nullptr;
}

Instance& Engine::link(Program& program) {
  if (program.instance != nullptr) return *program.instance;
  std::vector<Program*> order = dependenciesOf(program);
  order.push_back(&program);
  for (Program* next : order) {
    // An import may have been checked against a contract that is only supplied once a run needs it.
    if (next != &program && next->isDeployed && next->instance == nullptr)
      environment_->findDeployed(next->name);
    try {
      if (next->instance == nullptr)
        next->instance = &machine_->link(compiler_.generate(*next), verifiedModulesFor(*next));
    } catch (const LoadError& error) {
      isMachineSpoiled_ = true;
      throw FileError("cannot load the bytecode of " + next->source->path() + ": " + error.what());
    }
  }
  return *program.instance;
}

void Engine::transact(RunKind kind, const std::function<void(Report&)>& work, Report& report) {
  if (isMachineSpoiled_) replaceMachine();
  try {
    environment_->begin(kind);
    runtime().meter.reset(options_.limits.computation);
    const Profiler::Activation profiled(options_.profiler, runtime().meter);
    work(report);
    // The meter looks only now and then, and a short run may have ended before it did.
    if (options_.interrupt != nullptr && *options_.interrupt) raise(AbortCode::Interrupted);
    environment_->commit();
  } catch (const InterruptedWait&) {
    environment_->rollback();
    raise(AbortCode::Interrupted, "while waiting for another process to let go of the ledger");
  } catch (const std::bad_alloc&) {
    isMachineSpoiled_ = true;
    environment_->rollback();
    raise(AbortCode::MemoryLimit, "the system has no more memory");
  } catch (...) {
    environment_->rollback();
    throw;
  }
}

Report Engine::perform(RunKind kind, const std::function<void(Report&)>& work) {
  refuseIfInspected("start another run");
  Report report{.kind = kind};
  report_ = &report;
  reportBytes_ = 0;
  try {
    compiler_.stack().run([&] { transact(kind, work, report); });
  } catch (const Abort& abort) {
    report.failure = describe(abort);
    report.result.reset();
    report.events.clear();
  }
  report.computation = runtime().meter.used();
  return report;
}

void Engine::keep(std::vector<std::string>& lines, std::string line) {
  reportBytes_ += sizeof(std::string) + line.size();
  runtime().heap.require(reportBytes_);
  lines.push_back(std::move(line));
}

void Engine::log(std::string_view line) {
  if (options_.onLog) return options_.onLog(line);
  keep(report_->logs, std::string(line));
}

void Engine::emit(const Value& event) {
  if (options_.debugger != nullptr) {
    // The conditions of a `view` function may emit. When a debugger calls one, the run must not see that.
    if (options_.debugger->isInspecting()) return;
    options_.debugger->showEvent(*this, event);
  }
  if (report_->kind == RunKind::Transaction || options_.format == ValueFormat::Json)
    keep(report_->events, format(event));
}

void Engine::refuseIfInspected(std::string_view action) const {
  if (options_.debugger == nullptr || !options_.debugger->isInspecting()) return;
  raise(AbortCode::OperationNotSupported,
        "this would " + std::string(action) + ", and evaluating must not change the run");
}

std::string Engine::format(const Value& value) {
  if (options_.formatValue) return options_.formatValue(value);
  if (options_.format != ValueFormat::Json) return printValue(runtime(), value.word());
  return exportJson(runtime(), value.word(),
                    [this](const Composite& account) { return accountFieldsOf(*machine_, account); });
}

Failure Engine::describe(const Abort& abort) const {
  // Without the inner type's name, GCC 12 destroys its members twice if copying the stack throws.
  Failure failure{Diagnostic{.code = std::string(codeName(abort.code)), .message = abort.message},
                  abort.stack};
  std::erase_if(failure.stack, [](const StackFrame& frame) { return frame.file.empty(); });
  if (failure.stack.empty()) return failure;
  const StackFrame& frame = failure.stack.front();
  const Position position{frame.line, frame.column};
  Excerpt& place = failure.diagnostic.place;
  if (const Source* source = compiler_.findSource(frame.file, frame.line))
    place = Excerpt::at(*source, position);
  place.path = frame.file;
  place.position = position;
  return failure;
}

}  // namespace cvm
