// Checks and runs inputs. Completion is in completion.cpp.
#include "host/session/session.h"

#include <algorithm>
#include <utility>

#include "host/ledger/ledger.h"
#include "host/session/printer.h"
#include "host/support/files.h"
#include "vm/bytecode/module.h"

namespace cvm {
namespace {

/// Leaves a run before it has done anything.
struct DefinitionsLost {};

Diagnostic lossOfDefinitions() {
  return {.severity = Severity::Warning,
          .code = "session-restarted",
          .message = "the session's definitions and imports are gone",
          .help = {"a contract that it used has changed in the ledger, or the system ran out of memory"}};
}

Diagnostic idleTransaction(const Program& program) {
  return {.severity = Severity::Warning,
          .code = "transaction-not-run",
          .message = "a transaction is only checked here",
          .place = Excerpt::of(*program.source, program.checked->transaction->range),
          .help = {"write its statements directly, with `getAuthAccount` for the signers, or use `cvm run`"}};
}

}  // namespace

Session::Session(EngineOptions options, std::string path)
    : engine_(std::move(options)), path_(std::move(path)), machineNumber_(engine_.machineNumber()) {
  Ledger::of(engine_).records().setHolding(Holding::AcrossRuns);
}

Program& Session::check(const SessionInput& input, Purpose purpose) {
  // The types of each input need a location of their own, since their names may be declared again.
  std::string location = "S." + std::string(stemOf(path_));
  if (purpose == Purpose::Ask) {
    location += "_question_" + std::to_string(++questionCount_);
  } else if (++inputCount_ > 1) {
    location += "_" + std::to_string(inputCount_);
  }
  return engine_.compiler().checkInteractive(
      {.path = path_, .text = input.text, .location = std::move(location), .firstLine = input.firstLine},
      latest_, purpose == Purpose::Ask);
}

Report Session::evaluate(const SessionInput& input) {
  Program& program = check(input, Purpose::Run);
  if (program.hasErrors) return {.diagnostics = program.diagnostics};
  if (std::optional<Report> report = run(program)) {
    report->diagnostics = program.diagnostics;
    if (program.checked->transaction != nullptr) report->diagnostics.push_back(idleTransaction(program));
    if (report->succeeded()) latest_ = &program;
    return std::move(*report);
  }
  const bool hadDefinitions = latest_ != nullptr;
  forgetDefinitions();
  Report report = evaluate(input);
  if (hadDefinitions) report.diagnostics.insert(report.diagnostics.begin(), lossOfDefinitions());
  return report;
}

std::optional<Report> Session::run(Program& program) try {
  size_t heldBefore = 0;
  Report report = engine_.perform(RunKind::Transaction, [&](Report& current) {
    if (engine_.machineNumber() != machineNumber_) throw DefinitionsLost();
    heldBefore = engine_.runtime().heap.bytesHeld();
    runStatements(program, current);
  });
  const size_t held = engine_.runtime().heap.bytesHeld();
  if (report.failure && held > heldBefore) allowForAbandoned(held - heldBefore);
  return report;
} catch (const DefinitionsLost&) {
  return std::nullopt;
}

void Session::runStatements(Program& program, Report& report) {
  Machine& machine = engine_.machine();
  if (printer_ == nullptr) printer_ = &machine.link(printerModule());
  const Value printer = machine.call(*printer_, kMakePrinterName);
  machine.resetGlobals(*printer_);
  machine.call(engine_.link(program), kStatementsName, {&printer, 1});
  if (engine_.options().format == ValueFormat::Json)
    report.result = engine_.format(machine.call(*printer_, kLastPrintedName));
}

/// What an aborted input held is freed only with the machine. Later inputs do not pay for it, or else one
/// that filled the heap would be the last.
void Session::allowForAbandoned(size_t bytes) {
  const size_t limit = engine_.options().limits.memory;
  abandonedBytes_ = std::min({abandonedBytes_ + bytes, limit, SIZE_MAX - limit});
  engine_.runtime().heap.setLimit(limit + abandonedBytes_);
}

Report Session::showType(const SessionInput& input) {
  const Program& program = check(input, Purpose::Ask);
  if (program.hasErrors) return {.diagnostics = program.diagnostics};
  const std::span<Stmt*> statements = program.checked->syntax.statements;
  if (statements.size() == 1 && statements.front()->is<ExpressionStmt>())
    return {.logs = {displayName(statements.front()->as<ExpressionStmt>().value->type)}};
  const SourceRange place = statements.empty() ? SourceRange{} : statements.back()->range;
  return {.diagnostics = {{.code = "syntax",
                           .message = "expected one expression",
                           .place = Excerpt::of(*program.source, place)}}};
}

void Session::reset() {
  engine_.replaceMachine();
  forgetDefinitions();
}

void Session::forgetDefinitions() {
  machineNumber_ = engine_.machineNumber();
  latest_ = nullptr;
  printer_ = nullptr;
  abandonedBytes_ = 0;
}

}  // namespace cvm
