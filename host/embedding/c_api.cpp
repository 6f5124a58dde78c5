// The functions of cvm.h on engines and programs: they check their arguments, and leave the work to a
// ResidentEngine.
#include <algorithm>
#include <variant>

#include "host/bundling.h"
#include "host/embedding/boundary.h"
#include "host/embedding/resident_engine.h"
#include "host/support/files.h"

/// Stands for an engine in its programs, which may outlive it and so cannot go by its address.
using EngineIdentity = std::shared_ptr<const std::monostate>;

struct cvm_engine {
  explicit cvm_engine(cvm::EngineOptions options) : resident(watching(std::move(options), isInterrupted)) {}

  static cvm::EngineOptions watching(cvm::EngineOptions options, const std::atomic<bool>& interrupt) {
    options.interrupt = &interrupt;
    return options;
  }

  std::atomic<bool> isBusy = false;
  std::atomic<bool> isInterrupted = false;
  EngineIdentity identity = std::make_shared<std::monostate>();
  cvm::ResidentEngine resident;
};

struct cvm_program {
  EngineIdentity owner;
  cvm::ResidentEngine::Compiled compiled;
};

struct cvm_import {
  std::optional<std::string> source;
  bool lackedMemory = false;
};

namespace cvm {
namespace {

constexpr unsigned kKnownFlags =
    CVM_RELAXED_ACCESS | CVM_NO_OPTIMIZATION | CVM_NEARBY_IMPORTS | CVM_MACHINE_CODE;

/// Holds an engine for one call.
class Turn {
 public:
  explicit Turn(cvm_engine& engine) : engine_(engine) {
    if (engine.isBusy.exchange(true)) {
      throw Misuse("the engine is busy: it was called from its own callback, or from two threads at once");
    }
    engine.isInterrupted = false;
  }
  ~Turn() { engine_.isBusy = false; }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;

 private:
  cvm_engine& engine_;
};

template <class Work>
cvm_status withEngine(cvm_engine* engine, cvm_report** report, const Work& work) noexcept {
  return reporting(report, [&] {
    const Turn turn(*required(engine, "engine"));
    try {
      return work(engine->resident);
    } catch (const Misuse&) {
      throw;  // It is found before anything is changed.
    } catch (...) {
      engine->resident.dropCache();
      throw;
    }
  });
}

template <class Change>
cvm_status configure(cvm_engine* engine, const Change& change) noexcept {
  return withEngine(engine, nullptr, [&](ResidentEngine& resident) {
    change(resident);
    return Report{};
  });
}

/// `make` gives a compiled program, or null after adding errors to the report.
template <class Make>
cvm_status makeProgram(cvm_engine* engine, cvm_program** program, cvm_report** report, const Make& make) {
  if (program != nullptr) *program = nullptr;
  return withEngine(engine, report, [&](ResidentEngine& resident) {
    required(program, "program");
    Report outcome;
    if (auto compiled = make(resident, outcome)) *program = new cvm_program{engine->identity, compiled};
    return outcome;
  });
}

Invocation invocationOf(const char* arguments) {
  return arguments != nullptr ? Invocation{.json = arguments} : Invocation{};
}

Limits withLimit(Limits limits, int limit, uint64_t value) {
  switch (limit) {
    case CVM_LIMIT_COMPUTATION: limits.computation = value; break;
    case CVM_LIMIT_MEMORY: limits.memory = std::min<uint64_t>(value, PTRDIFF_MAX); break;
    case CVM_LIMIT_DEPTH: limits.depth = static_cast<uint32_t>(std::min<uint64_t>(value, INT32_MAX)); break;
    default: throw Misuse("there is no such limit");
  }
  return limits;
}

}  // namespace
}  // namespace cvm

using cvm::Misuse;
using cvm::Report;
using cvm::required;
using cvm::ResidentEngine;

const char* cvm_version() { return CVM_VERSION; }

cvm_status cvm_engine_new(const char* state_path, unsigned flags, cvm_engine** engine, cvm_report** report) {
  if (engine != nullptr) *engine = nullptr;
  return cvm::reporting(report, [&] {
    required(engine, "engine");
    if ((flags & ~cvm::kKnownFlags) != 0) throw Misuse("`flags` has a bit that this release does not know");
    if (state_path != nullptr && *state_path == '\0') throw Misuse("`state_path` is empty");
    *engine = new cvm_engine(
        {.compiler = {.relaxedAccess = (flags & CVM_RELAXED_ACCESS) != 0,
                      .optimize = (flags & CVM_NO_OPTIMIZATION) == 0},
         .environment = {.statePath = state_path != nullptr ? state_path : "",
                         .searchesNearby = (flags & CVM_NEARBY_IMPORTS) != 0},
         .compiling = (flags & CVM_MACHINE_CODE) != 0 ? cvm::Compiling::WhenHot : cvm::Compiling::Never,
         .format = cvm::ValueFormat::Json});
    return Report{};
  });
}

cvm_status cvm_engine_free(cvm_engine* engine) {
  if (engine != nullptr && engine->isBusy.exchange(true)) return CVM_MISUSE;
  delete engine;
  return CVM_OK;
}

cvm_status cvm_set_limit(cvm_engine* engine, int limit, uint64_t value) {
  return cvm::configure(engine, [&](ResidentEngine& resident) {
    resident.setLimits(cvm::withLimit(resident.limits(), limit, value));
  });
}

cvm_status cvm_set_seed(cvm_engine* engine, uint64_t seed) {
  return cvm::configure(engine,
                        [&](ResidentEngine& resident) { resident.changeOptions().environment.seed = seed; });
}

cvm_status cvm_add_import_folder(cvm_engine* engine, const char* folder) {
  return cvm::configure(engine, [&](ResidentEngine& resident) {
    resident.changeOptions().environment.importFolders.emplace_back(required(folder, "folder"));
  });
}

void cvm_interrupt(cvm_engine* engine) {
  static_assert(std::atomic<bool>::is_always_lock_free, "a signal handler may call this");
  if (engine != nullptr) engine->isInterrupted = true;
}

cvm_status cvm_on_log(cvm_engine* engine, cvm_log_callback callback, void* context) {
  return cvm::configure(engine, [&](ResidentEngine& resident) {
    const auto forward = [&resident, callback, context](std::string_view line) {
      resident.callOut([&] { callback(context, std::string(line).c_str()); });
    };
    resident.changeOptions().onLog = callback != nullptr ? std::function(forward) : nullptr;
  });
}

cvm_status cvm_on_import(cvm_engine* engine, cvm_import_callback callback, void* context) {
  return cvm::configure(engine, [&](ResidentEngine& resident) {
    const auto ask = [&resident, callback, context](const std::string& location) {
      cvm_import request;
      resident.callOut([&] { callback(context, location.c_str(), &request); });
      if (request.lackedMemory) throw std::bad_alloc();
      return std::move(request.source);
    };
    resident.changeOptions().environment.supplyImport = callback != nullptr ? std::function(ask) : nullptr;
  });
}

cvm_status cvm_import_supply(cvm_import* request, const char* source, size_t size) {
  const cvm_status status = cvm::reporting(nullptr, [&] {
    required(request, "request")->source = cvm::viewOf(source, size, "source");
    return Report{};
  });
  if (request != nullptr) request->lackedMemory = status == CVM_NO_MEMORY;
  return status;
}

cvm_status cvm_compile(cvm_engine* engine, const char* name, const char* source, size_t size,
                       cvm_program** program, cvm_report** report) {
  return cvm::makeProgram(engine, program, report, [&](ResidentEngine& resident, Report& outcome) {
    return resident.compile(required(name, "name"), std::string(cvm::viewOf(source, size, "source")),
                            outcome);
  });
}

cvm_status cvm_load(cvm_engine* engine, const char* name, const void* bytecode, size_t size,
                    cvm_program** program, cvm_report** report) {
  return cvm::makeProgram(engine, program, report, [&](ResidentEngine& resident, Report& outcome) {
    return resident.load(required(name, "name"), cvm::viewOf(bytecode, size, "bytecode"), outcome);
  });
}

cvm_status cvm_open(cvm_engine* engine, const char* path, cvm_program** program, cvm_report** report) {
  return cvm::makeProgram(engine, program, report, [&](ResidentEngine& resident, Report& outcome) {
    std::string content = cvm::readFile(required(path, "path"));
    return cvm::isBytecodeFile(path, content) ? resident.load(path, content, outcome)
                                              : resident.compile(path, std::move(content), outcome);
  });
}

const void* cvm_program_bytecode(const cvm_program* program, size_t* size) {
  if (size == nullptr) return nullptr;
  *size = program != nullptr ? program->compiled->bytecode.size() : 0;
  return program != nullptr ? program->compiled->bytecode.data() : nullptr;
}

cvm_status cvm_program_save(const cvm_program* program, const char* path, cvm_report** report) {
  return cvm::reporting(report, [&] {
    cvm::replaceFile(required(path, "path"), required(program, "program")->compiled->bytecode);
    return Report{};
  });
}

void cvm_program_free(cvm_program* program) { delete program; }

cvm_status cvm_run(cvm_engine* engine, const cvm_program* program, const char* arguments,
                   const uint64_t* signers, size_t signer_count, cvm_report** report) {
  return cvm::withEngine(engine, report, [&](ResidentEngine& resident) {
    if (required(program, "program")->owner != engine->identity) {
      throw Misuse("the program is another engine's; give its bytecode to `cvm_load`");
    }
    cvm::Invocation invocation = cvm::invocationOf(arguments);
    if (signer_count != 0)
      std::copy_n(required(signers, "signers"), signer_count, std::back_inserter(invocation.signers));
    const ResidentEngine::Compiled held = program->compiled;  // A callback may free the handle.
    return resident.run(held, invocation);
  });
}

cvm_status cvm_deploy(cvm_engine* engine, uint64_t address, const char* name, const char* source, size_t size,
                      const char* arguments, cvm_report** report) {
  return cvm::withEngine(engine, report, [&](ResidentEngine& resident) {
    return resident.deploy(address, required(name, "name"), std::string(cvm::viewOf(source, size, "source")),
                           cvm::invocationOf(arguments));
  });
}
