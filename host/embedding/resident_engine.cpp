#include "host/embedding/resident_engine.h"

#include "host/bundling.h"
#include "host/ledger/deployment.h"
#include "host/ledger/ledger.h"

namespace cvm {

ResidentEngine::ResidentEngine(EngineOptions options) : options_(std::move(options)) {
  options_.environment.store = openStore(options_.environment.statePath, options_.interrupt);
}

EngineOptions& ResidentEngine::changeOptions() {
  dropCache();
  return options_;
}

void ResidentEngine::setLimits(const Limits& limits) {
  options_.limits = limits;
  if (cache_ != nullptr) cache_->engine().setLimits(limits);
}

EngineCache& ResidentEngine::prepare() {
  if (cache_ != nullptr && cache_->isMostlyGarbage()) dropCache();
  if (cache_ == nullptr) cache_ = std::make_unique<EngineCache>(options_);
  cache_->beginCall();
  return *cache_;
}

ResidentEngine::Compiled ResidentEngine::compile(const std::string& path, std::string source,
                                                 Report& report) {
  return keep(path, prepare().engine().compiler().check({.path = path, .text = std::move(source)}), report);
}

ResidentEngine::Compiled ResidentEngine::load(const std::string& path, std::string_view bytecode,
                                              Report& report) {
  const Bundle bundle = readBytecodeFile(path, bytecode);
  Engine& engine = prepare().engine();
  return keep(path, unbundleProgram(engine.compiler(), engine.environment(), bundle), report);
}

ResidentEngine::Compiled ResidentEngine::keep(const std::string& path, Program& program, Report& report) {
  report.diagnostics = program.diagnostics;
  if (program.hasErrors) return nullptr;
  auto compiled =
      std::make_shared<const CompiledProgram>(CompiledProgram{path, cache_->engine().save(program)});
  cache_->remember(compiled, program);
  return compiled;
}

Report ResidentEngine::run(const Compiled& program, const Invocation& invocation) {
  EngineCache& cache = prepare();
  Report report = cache.engine().run(cache.programFor(program), invocation);
  // Only a program that is still cached has its warnings, and they were reported when it was compiled.
  std::erase_if(report.diagnostics, [](const Diagnostic& each) { return each.severity != Severity::Error; });
  if (!report.diagnostics.empty()) report.failure.reset();
  return conclude(std::move(report));
}

Report ResidentEngine::deploy(uint64_t address, const std::string& path, std::string source,
                              const Invocation& arguments) {
  return conclude(deployContract(prepare().engine(), address, path, std::move(source), arguments));
}

// An allocation that fails in a run becomes an abort, even if it was the compiler's.
Report ResidentEngine::conclude(Report report) noexcept {
  if (report.failure && report.failure->diagnostic.code == codeName(AbortCode::MemoryLimit)) dropCache();
  return report;
}

void ResidentEngine::callOut(const std::function<void()>& work) {
  cache_->engine().compiler().stack().runOutside(work);
}

}  // namespace cvm
