// The two ways into a program: a script's `main`, and a transaction.
#include <algorithm>
#include <utility>

#include "compiler/check/type_rules.h"
#include "host/bundling.h"
#include "host/engine.h"
#include "host/literal_argument.h"
#include "host/support/files.h"
#include "runtime/composite.h"
#include "runtime/json/json_cadence.h"
#include "stdlib/crypto/algorithms.h"
#include "vm/bytecode/module.h"

namespace cvm {
namespace {

constexpr std::string_view kMainName = "main";

/// A heap that is larger than this after a run is not used for the next.
constexpr size_t kGarbageAfterAbort = size_t{4} << 20;
constexpr size_t kGarbageAfterSuccess = size_t{64} << 20;

std::string counted(size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string listOf(std::span<const Type* const> types) {
  std::string list;
  for (const Type* type : types) list.append(list.empty() ? " (" : ", ").append(displayName(type));
  return list.empty() ? list : list + ")";
}

/// A program may have both. Signers then choose the transaction.
bool runsTransaction(const Module& module, const Invocation& invocation) {
  if (module.transactionCount == 0 || !invocation.signers.empty()) return module.transactionCount != 0;
  const auto isMain = [](const Function& function) {
    return function.name == kMainName && function.location.empty();
  };
  return std::none_of(module.functions.begin(), module.functions.end(), isMain);
}

}  // namespace

std::vector<Value> Engine::readArguments(const Invocation& invocation,
                                         std::span<const Type* const> parameters) {
  const std::vector<std::string> jsonTexts =
      invocation.json ? splitJsonArray(*invocation.json) : std::vector<std::string>();
  const std::vector<std::string>& texts = invocation.json ? jsonTexts : invocation.literals;
  if (texts.size() != parameters.size()) {
    raise(AbortCode::InvalidEntryPointParameterCount, "expected " + counted(parameters.size(), "argument") +
                                                          listOf(parameters) + ", got " +
                                                          std::to_string(texts.size()));
  }
  const auto validate = [this](const Composite& builtin) {
    if (builtin.type->id == "PublicKey") PublicKey::of(runtime(), builtin).validate();
  };
  const ImportHooks hooks{[this](std::string_view id) { return machine_->host().loadType(id); }, validate,
                          checking::commonSupertype};
  std::vector<Value> arguments;
  arguments.reserve(texts.size() + invocation.signers.size());
  for (const Type* type : parameters) {
    const std::string& text = texts[arguments.size()];
    try {
      arguments.push_back(invocation.json ? importJson(runtime(), text, type, hooks)
                                          : readLiteral(runtime(), text, type));
    } catch (Abort& abort) {
      // Test suites know the error by Flow's words, which count from zero.
      if (invocation.json && abort.code == AbortCode::InvalidEntryPointArgument) {
        abort.message = "invalid argument at index " + std::to_string(arguments.size()) +
                        ": expected value of type `" + displayName(type) +
                        "`: " + std::string(abort.detail());
        throw;
      }
      abort.message += " (argument " + std::to_string(arguments.size() + 1) + ")";
      throw;
    }
  }
  return arguments;
}

Instance& Engine::prepare(Program& program) {
  Instance& instance = link(program);
  if (!program.dependencies) program.dependencies = dependenciesOf(program);
  for (Program* imported : *program.dependencies) {
    if (!imported->isDeployed) machine_->resetGlobals(*imported->instance);
  }
  machine_->resetGlobals(instance);
  return instance;
}

void Engine::runScript(Program& program, const Invocation& invocation, Report& report) {
  Instance& instance = prepare(program);
  const Type* main = machine_->functionType(instance, kMainName);
  if (main == nullptr) {
    raise(AbortCode::MissingEntryPoint,
          program.source->path() + " declares no `fun main` and no transaction");
  }
  if (!program.module->mainTakesImportables) {
    raise(AbortCode::ScriptParameterTypeNotImportable, "`main` takes" + listOf(main->types));
  }
  if (!program.module->mainGivesExportable) {
    raise(AbortCode::InvalidScriptReturnType,
          "a `" + displayName(main->element) + "` cannot leave the program");
  }
  machine_->initializeGlobals(instance);
  const Value result = machine_->call(instance, kMainName, readArguments(invocation, main->types));
  if (result.word() != kVoid || options_.format == ValueFormat::Json) report.result = format(result);
}

void Engine::runTransaction(Program& program, const Invocation& invocation) {
  const Module& module = *program.module;
  if (module.transactionCount != 1) {
    raise(AbortCode::InvalidTransactionCount,
          "a file may have one, not " + std::to_string(module.transactionCount));
  }
  if (invocation.signers.size() != module.authorizerCount) {
    raise(AbortCode::InvalidTransactionAuthorizerCount,
          "expected " + counted(module.authorizerCount, "signer") + ", got " +
              std::to_string(invocation.signers.size()));
  }
  Instance& instance = prepare(program);
  const Type* type = machine_->functionType(instance, kTransactionName);
  if (type == nullptr || type->types.size() < module.authorizerCount) {
    raise(AbortCode::InvalidBytecode, "the transaction is not as the module declares it");
  }
  machine_->initializeGlobals(instance);
  std::vector<Value> arguments =
      readArguments(invocation, type->types.first(type->types.size() - module.authorizerCount));
  for (const uint64_t address : invocation.signers) arguments.push_back(environment_->signer(address));
  machine_->call(instance, kTransactionName, arguments);
}

Program& Engine::upToDate(Program& program) {
  if (!program.isForgotten) return program;
  if (program.successor == nullptr || program.successor->isForgotten || program.successor->hasErrors) {
    program.successor = &unbundleProgram(compiler_, *environment_, bundleProgram(compiler_, program));
  }
  return *program.successor;
}

Report Engine::run(Program& program, const Invocation& invocation) {
  if (program.hasErrors) return {.diagnostics = program.diagnostics};
  const bool isTransaction = runsTransaction(*compiler_.generate(program), invocation);
  Report report = perform(isTransaction ? RunKind::Transaction : RunKind::Script, [&](Report& progress) {
    // Only now can no other process change the contracts.
    Program* current = &upToDate(program);
    progress.diagnostics = current->diagnostics;  // Here, since nothing may fail after the commit.
    if (current->hasErrors) raise(AbortCode::TypeLoading, "a contract that the program imports has changed");
    compiler_.generate(*current);
    isTransaction ? runTransaction(*current, invocation) : runScript(*current, invocation, progress);
  });
  // Cycles, and what an aborted run held, are freed only with the machine.
  const size_t tolerated = report.failure ? kGarbageAfterAbort : kGarbageAfterSuccess;
  isMachineSpoiled_ |= runtime().heap.bytesHeld() > tolerated;
  return report;
}

}  // namespace cvm
