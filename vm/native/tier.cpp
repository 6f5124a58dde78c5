// Heat is in calls and turns of loops. Compiling a step takes about as long as a hundred of those.
#include "vm/native/tier.h"

#include <algorithm>

namespace cvm::native {
namespace {

constexpr uint32_t kLeastHeat = 2 * Meter::kSlice;
constexpr uint32_t kHeatPerStep = 100;
/// Going from machine code to the interpreter and back costs far more than a call within either.
constexpr uint32_t kHeatPerCrossing = 16;
constexpr uint32_t kToleratedLosses = 24;
constexpr uint32_t kRoundsWithBets = 4;
/// General code is a little quicker to reach from the interpreter, which decides for a routine that has this
/// much wide arithmetic and keeps finding its numbers large.
constexpr float kMostWideArithmetic = 0.25F;

}  // namespace

bool Tier::start() {
  if (space_ != nullptr) return backend_ != nullptr;
  space_ = std::make_unique<CodeSpace>();
  backend_ = makeBackend(vm_, *space_);
  for (Instance& instance : vm_.instances) noteLinked(instance);
  return backend_ != nullptr;
}

void Tier::noteLinked(Instance& instance) {
  if (backend_ == nullptr) return;
  for (Routine& routine : instance.ownRoutines) routine.nativeEntry = backend_->interpretedEntry();
}

void Tier::noteTranslated(Routine& routine) {
  if (mode_ != Compiling::WhenHot) warm(routine, UINT32_MAX);
}

void Tier::noteRefuel(const Step* step) {
  if (Routine* routine = routineOf(vm_, step)) warm(*routine, Meter::kSlice);
}

void Tier::noteCall(Routine& callee) noexcept {
  if (callee.entry != &callee.stub) warm(callee, kHeatPerCrossing);
}

void Tier::warm(Routine& routine, uint32_t heat) noexcept try {
  History& history = histories_[&routine];
  if (history.rounds != 0) return;
  history.heat += std::min(heat, UINT32_MAX - history.heat);
  if (history.heat >= kLeastHeat + kHeatPerStep * routine.steps.size()) compile(routine, history);
} catch (const std::bad_alloc&) {
  return;  // The interpreter needs no memory to go on.
}

void Tier::compile(Routine& routine, History& history) noexcept try {
  history.lost.areTooMany = ++history.rounds > kRoundsWithBets;
  install(generate(routine, history.lost, nullptr), history);
} catch (const Unsuitable& unsuitable) {
  giveUp(routine, history, unsuitable.reason);
} catch (const std::bad_alloc&) {
  giveUp(routine, history, "there was no memory");
}

// Frames may still return into its earlier code, which stays where it is.
void Tier::giveUp(Routine& routine, History& history, const char* reason) noexcept {
  history.whyInterpreted = reason;
  if (std::exchange(history.unit, nullptr) == nullptr) return;
  routine.nativeEntry = backend_->interpretedEntry();
  for (size_t step = 0; step < routine.steps.size(); ++step)
    routine.steps[step].handler = history.ownHandlers[step];
}

Unit& Tier::generate(Routine& routine, const LostBets& lost, std::string* listing) {
  if (!start())
    throw Unsuitable{kHasBackend ? "the system refuses executable memory"
                                 : "this build has only the interpreter"};
  const StepGraph graph(vm_, routine);
  if (lost.areTooMany && mode_ == Compiling::WhenHot && graph.shareOfWideArithmetic() > kMostWideArithmetic)
    throw Unsuitable{"its numbers are too large for machine words"};
  Unit& unit = units_.emplace_back(Unit{.routine = &routine});
  unit.accumulators.reserve(graph.nodes.size());
  for (const Node& node : graph.nodes) unit.accumulators.push_back(node.accumulator);
  backend_->compile(graph, Facts(graph, lost), unit, listing);
  return unit;
}

void Tier::install(Unit& unit, History& history) {
  Routine& routine = *unit.routine;
  if (history.ownHandlers.empty()) {
    history.ownHandlers.reserve(routine.steps.size());
    for (const Step& step : routine.steps) history.ownHandlers.push_back(step.handler);
    history.lost.byStep.resize(routine.steps.size());
  }
  history.unit = &unit;
  const bool isEnteredByCalls = mode_ != Compiling::MidwayOnly;
  if (isEnteredByCalls) routine.nativeEntry = unit.forCalls;
  for (const auto& [step, handler] : unit.entries) {
    if (step != 0 || isEnteredByCalls) routine.steps[step].handler = handler;
  }
}

Step* Tier::leave(Unit& unit, uint32_t step, Leaving why, Word* fp) noexcept {
  History& history = histories_.find(unit.routine)->second;
  if (why != Leaving::AsPlanned) noteLostBet(unit, history, step, why);
  vm_.fp = fp;
  if (unit.accumulators[step] != kNoIndex) vm_.accumulator = fp[unit.accumulators[step]];
  bypass_.target = &unit.routine->steps[step];
  bypassed_ = history.ownHandlers[step];
  return &bypass_;
}

void Tier::noteLostBet(Unit& unit, History& history, uint32_t step, Leaving why) noexcept {
  if (&unit != history.unit) return;
  history.lost.byStep[step] |= static_cast<uint8_t>(why);
  if (++unit.lostBetCount == kToleratedLosses) compile(*unit.routine, history);
}

Step* Tier::interpretOnce(Step* pc, Word* fp, MachineState* vm, Word accumulator) {
  return vm->tier->bypassed_(pc->target, fp, vm, accumulator);
}

void Tier::keepAbort() noexcept {
  abort_ = std::current_exception();
  abortedStep_ = vm_.pc;
}

Step* Tier::throwAgain(Step* /*pc*/, Word* /*fp*/, MachineState* vm, Word /*accumulator*/) {
  vm->pc = vm->tier->abortedStep_;
  std::rethrow_exception(std::exchange(vm->tier->abort_, nullptr));
}

std::vector<CompiledFunction> Tier::compiledFunctions() const {
  std::vector<CompiledFunction> functions;
  for (const Instance& instance : vm_.instances) {
    for (const Routine& routine : instance.ownRoutines) {
      const auto found = histories_.find(&routine);
      if (found == histories_.end() || found->second.rounds == 0) continue;
      const History& history = found->second;
      functions.push_back({routine.function->name, history.unit != nullptr ? history.unit->bytes : 0,
                           history.rounds, history.unit == nullptr ? history.whyInterpreted : ""});
    }
  }
  return functions;
}

std::string Tier::list(Routine& routine) try {
  std::string listing;
  generate(routine, {}, &listing);
  return listing;
} catch (const Unsuitable& unsuitable) {
  return std::string("  stays in the interpreter: ") + unsuitable.reason + "\n";
}

}  // namespace cvm::native
