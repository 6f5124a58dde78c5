#include "host/debugging/debugger.h"

#include <algorithm>

#include "compiler/diagnostics/render.h"
#include "host/debugging/debug_error.h"
#include "host/debugging/log_message.h"
#include "host/debugging/stop_lines.h"
#include "host/ledger/ledger.h"

namespace cvm {
namespace {

// A poll may be a system call, so it goes by the clock; and even the clock costs more than most statements.
constexpr std::chrono::milliseconds kTimeBetweenPolls{5};
constexpr uint32_t kPointsPerLookAtClock = 32;

bool isForwarder(const Routine& routine) { return routine.function->name.starts_with(kForwarderPrefix); }

const CodePosition& positionOf(const PausePoint& point) {
  return point.routine->instance->module->positions[point.position];
}

bool beginsLine(const PausePoint& point) { return point.opensLine || point.kind == PauseKind::Turn; }

}  // namespace

Debugger::Debugger(DebugFront& front, SourceFiles& files, Breakpoints& breakpoints, bool stopsOnEntry)
    : front_(front), files_(files), breakpoints_(breakpoints) {
  if (stopsOnEntry) wantedStop_ = StopCause::Kind::Entry;
}

EngineOptions Debugger::adapt(EngineOptions options) {
  options.compiler.optimize = false;
  options.compiler.isDebugged = true;
  options.format = ValueFormat::Cadence;
  options.debugger = this;
  options.interrupt = &isEnding_;
  options.onLog = [this](std::string_view line) {
    front_.show(DebugFront::Output::Log, printable(line) + "\n");
  };
  return options;
}

void Debugger::attach(Engine& engine) {
  engines_[&engine.machine()] = &engine;
  // The machine before this one has gone, and new things may come to lie where its were.
  evaluator_.forgetMachines();
  files_.forgetModules();
}

void Debugger::showEvent(Engine& engine, const Value& event) {
  // A test chain adds a key to each of its accounts before the first test begins.
  const std::vector<EngineFrame> frames = stack();
  if (!frames.empty() && frames.front().engine == &engine && isBuiltIn(frames.front())) return;
  const Inspection unmetered(*this);
  unmetered.renewBudget(Meter::kUnlimited);
  front_.show(DebugFront::Output::Event, previewOf(engine, event.word(), PreviewSize::Full) + "\n");
}

void Debugger::reach(PausePoint& point) {
  if (++pointCount_ % kPointsPerLookAtClock == 0) listen();
  if (isEnding_) raise(AbortCode::Interrupted);
  std::optional<StopCause> cause = hasBreakpoint(point) ? hitBreakpoints(point) : std::nullopt;
  if (!cause && wantedStop_ && point.kind != PauseKind::Resumption && isUsersCode(point))
    cause = {*wantedStop_};
  if (!cause && step_ && endsStep(*step_, point)) cause = {StopCause::Kind::Step};
  if (breakpoints_.hasWatchpoints() && isUsersCode(point)) {
    std::vector<std::string> changes = lookAtWatchpoints();
    if (!cause && !changes.empty()) cause = {StopCause::Kind::Watchpoint};
    if (cause) cause->changes = std::move(changes);
  }
  if (!cause) return;
  stop(stack(), *cause);
  if (isEnding_) raise(AbortCode::Interrupted);
}

void Debugger::listen() {
  const auto now = std::chrono::steady_clock::now();
  if (now < nextPoll_) return;
  nextPoll_ = now + kTimeBetweenPolls;
  const DebugFront::Wish wish = front_.poll();
  if (wish == DebugFront::Wish::Pause) wantedStop_ = StopCause::Kind::Pause;
  if (wish == DebugFront::Wish::End) isEnding_ = true;
}

// Breakpoints.

Arrival Debugger::arrivalAt(const PausePoint& point) {
  const CodePosition& position = positionOf(point);
  const SourceFile& file = fileOf(*point.routine, position);
  Arrival arrival{beginsLine(point) ? &file : nullptr, position.line};
  if (point.opensFunction) arrival.function = functionNameOf(*point.routine);
  const bool mayOpenPhase =
      point.kind == PauseKind::Statement && point.routine->function->name == kTransactionName;
  if (mayOpenPhase && breakpoints_.namesPhase())
    arrival.phase = phaseOpeningAt(file, position.line, position.column);
  return arrival;
}

// A point's note is twice the version of the breakpoints that it last looked at, plus one if any was for it.
bool Debugger::hasBreakpoint(PausePoint& point) {
  if (point.note / 2 != breakpoints_.version())
    point.note = 2 * breakpoints_.version() + (breakpoints_.at(arrivalAt(point)).empty() ? 0 : 1);
  return point.note % 2 == 1;
}

std::optional<StopCause> Debugger::hitBreakpoints(const PausePoint& point) {
  StopCause cause{StopCause::Kind::FunctionBreakpoint};
  for (Breakpoint* breakpoint : breakpoints_.at(arrivalAt(point))) {
    if (!stopsAt(*breakpoint, cause.problem)) continue;
    cause.breakpoints.push_back(breakpoint->number);
    if (breakpoint->file != nullptr) cause.kind = StopCause::Kind::Breakpoint;
  }
  if (cause.breakpoints.empty()) return std::nullopt;
  breakpoints_.removeIf([&](const Breakpoint& each) {
    return each.isTemporary && std::ranges::count(cause.breakpoints, each.number) != 0;
  });
  return cause;
}

bool Debugger::stopsAt(Breakpoint& breakpoint, std::string& problem) {
  if (!breakpoint.isEnabled) return false;
  try {
    const bool isConditional = !breakpoint.condition.empty();
    if (isConditional && !StoppedRun(*this, stack(), files_, evaluator_).holds(0, breakpoint.condition))
      return false;
  } catch (const DebugError& error) {
    // To go on would hide a mistake in the condition.
    problem = printable("the condition `" + breakpoint.condition + "` failed: " + error.what());
    ++breakpoint.hits;
    return true;
  }
  if (!breakpoint.takeHit()) return false;
  if (breakpoint.logMessage.empty()) return true;
  StoppedRun run(*this, stack(), files_, evaluator_);
  front_.show(DebugFront::Output::Log, logMessageAt(run, breakpoint.logMessage) + "\n");
  return false;
}

std::vector<std::string> Debugger::lookAtWatchpoints() {
  std::vector<std::string> changes;
  for (Breakpoint& each : breakpoints_.all()) {
    if (!each.watchpoint) continue;
    // One that is disabled still follows its value and its frame, so that it is right when it is enabled.
    StoppedRun run(*this, stack(), files_, evaluator_);
    const std::string change = each.watchpoint->look(run);
    if (change.empty() || !each.isEnabled || !(each.watchpoint->hasEnded() || each.takeHit())) continue;
    changes.push_back("Watchpoint " + std::to_string(each.number) + " on " +
                      printable(each.watchpoint->expression()) + ": " + change);
  }
  breakpoints_.removeIf(
      [](const Breakpoint& each) { return each.watchpoint && each.watchpoint->hasEnded(); });
  return changes;
}

// Stepping.

bool Debugger::endsStep(const Step& step, const PausePoint& point) {
  const CallDepth here = depth();
  if (here >= step.depth) {
    if (step.kind == Resumption::Kind::StepOut || point.kind == PauseKind::Resumption) return false;
    if (here > step.depth && step.kind != Resumption::Kind::StepIn) return false;
    if (step.kind == Resumption::Kind::StepOnward && isNoFurther(step, point)) return false;
    if (here == step.depth && !beginsLine(point) && positionOf(point).line == step.line) return false;
  }
  // Whoever has stopped in cvm's own code, by a breakpoint, may step on in it.
  const bool staysInFile = &fileOf(*point.routine, positionOf(point)) == step.file && step.file->isBuiltIn();
  return staysInFile || isUsersCode(point);
}

/// The lines of an inherited condition are those of another file, and say nothing of progress.
bool Debugger::isNoFurther(const Step& step, const PausePoint& point) {
  const CodePosition& position = positionOf(point);
  return position.line <= step.line && &fileOf(*point.routine, position) == step.file;
}

void Debugger::endActivation(size_t activation) noexcept {
  for (Breakpoint& each : breakpoints_.all()) {
    if (each.watchpoint) each.watchpoint->noteEndOf(activation);
  }
  if (!step_ || step_->depth.activation < activation) return;
  // The step's frame has gone with no caller to stop in. It ends in the activation that started this one; or
  // if there was none, as after a test, in whatever runs next.
  step_->depth = {std::max<size_t>(activation, 1), nullptr};
}

/// Steps pass over cvm's own programs, and over what those do with the system contracts on their own account.
bool Debugger::isUsersCode(const PausePoint& point) {
  if (isForwarder(*point.routine) || fileOf(*point.routine, positionOf(point)).isBuiltIn()) return false;
  if (Ledger::of(*engines_.at(&machine())).hooks().isSupplying()) return false;
  const std::vector<EngineFrame> frames = stack();
  const size_t activation = depth().activation;
  const auto isOutside = [&](const EngineFrame& each) { return each.frame.activation() != activation; };
  return !isBuiltIn(*std::prev(std::ranges::find_if(frames, isOutside)));
}

// Aborts.

void Debugger::abort(const Abort& abort) {
  if (isEnding_ || breakpoints_.aborts == AbortFilter::None) return;
  std::vector<EngineFrame> frames = stack();
  if (frames.empty() || discardsRun(frames)) return;
  if (breakpoints_.aborts == AbortFilter::Fatal && !isFatal(frames)) return;
  // A failed `Test.assert` is shown where the test makes it.
  const auto users =
      std::ranges::find_if_not(frames, [this](const EngineFrame& each) { return isBuiltIn(each); });
  if (users != frames.end()) frames.erase(frames.begin(), users);
  stop(std::move(frames), {.kind = StopCause::Kind::Abort,
                           .problem = printable(abort.message),
                           .abortCode = codeName(abort.code)});
}

/// A property test passes over arguments by an abort: in `Test.assume`, or in the initialiser of a struct
/// that is being generated. Nothing else has a method as the outermost frame of all.
bool Debugger::discardsRun(std::span<const EngineFrame> stack) {
  const bool isAssumption =
      isBuiltIn(stack.front()) && stack.front().frame.routine().function->name == "Test.assume";
  return isAssumption || stack.back().frame.routine().function->isMethod;
}

/// Only the `Test` contract ever catches an abort, and then from an activation that it has started.
bool Debugger::isFatal(std::span<const EngineFrame> stack) {
  const auto startsCatching = [this](const EngineFrame& callee, const EngineFrame& caller) {
    return callee.frame.activation() != caller.frame.activation() && isBuiltIn(caller);
  };
  return std::ranges::adjacent_find(stack, startsCatching) == stack.end();
}

// Stopping.

const SourceFile& Debugger::fileOf(const Routine& routine, const CodePosition& position) {
  return files_.of(routine.instance->module->sources[position.source]);
}

bool Debugger::isBuiltIn(const EngineFrame& each) {
  return fileOf(each.frame.routine(), each.frame.position()).isBuiltIn();
}

std::vector<EngineFrame> Debugger::stack() {
  std::vector<EngineFrame> shown;
  for (const PausedFrame& frame : frames()) {
    if (!isForwarder(frame.routine())) shown.push_back({frame, engines_.at(&frame.machine())});
  }
  return shown;
}

void Debugger::stop(std::vector<EngineFrame> frames, const StopCause& cause) {
  step_.reset();
  wantedStop_.reset();
  StoppedRun run(*this, std::move(frames), files_, evaluator_);
  const Resumption next = front_.stop(run, cause);
  if (next.kind == Resumption::Kind::End) {
    isEnding_ = true;
  } else if (next.kind != Resumption::Kind::Continue) {
    const StoppedRun::Frame from = run.frame(next.frame);
    step_ = {next.kind, run.depthOf(next.frame), from.file, from.line};
  }
}

}  // namespace cvm
