// The commands of `cvm debug` that start a run, let it go on, and end it.
#include "host/debugging/debug_error.h"
#include "tools/cvm/debug/terminal_session.h"
#include "tools/cvm/debug/typed_place.h"

namespace cvm {
namespace {

void refuseOperand(std::string_view operand) {
  if (!operand.empty()) throw DebugError("this command takes nothing after it");
}

/// How often a command is done after the first time.
uint64_t repeatsIn(std::string_view operand) {
  const uint64_t times = numberOr(operand, 1);
  if (times == 0) throw DebugError("the count must be at least 1");
  return times - 1;
}

}  // namespace

void TerminalSession::restart(Operand operand, Start how) {
  if (!operand.empty())
    throw DebugError("give the arguments on the command line, as in `cvm debug FILE ARG...`");
  start_ = how;
  if (stop_) kill({});
}

void TerminalSession::goOn(Operand operand) {
  Stop& state = stopState();
  if (const uint64_t passes = repeatsIn(operand); passes != 0) {
    if (state.breakpoints.empty())
      throw DebugError("a count is for the breakpoint that the run has stopped at");
    for (const uint32_t number : state.breakpoints) {
      if (Breakpoint* breakpoint = breakpoints_.withNumber(number)) breakpoint->hitsToIgnore = passes;
    }
  }
  state.resumption = {Resumption::Kind::Continue};
}

void TerminalSession::takeSteps(Operand operand, Resumption::Kind kind) {
  Stop& state = stopState();
  stepsToCome_ = {kind, repeatsIn(operand)};
  state.resumption = {kind, kind == Resumption::Kind::StepIn ? 0 : selected()};
}

void TerminalSession::finish(Operand operand) {
  refuseOperand(operand);
  stopState().resumption = {Resumption::Kind::StepOut, selected()};
}

void TerminalSession::until(Operand operand) {
  if (!operand.empty()) return advance(operand);
  stopState().resumption = {Resumption::Kind::StepOnward, selected()};
}

void TerminalSession::advance(Operand operand) {
  stopState();
  if (operand.empty()) throw DebugError("say where: LINE, FILE:LINE or the name of a function");
  goal_ = addBreakpoint(operand).number;
  finish({});
}

void TerminalSession::dropGoal() {
  breakpoints_.removeIf([this](const Breakpoint& each) { return each.number == goal_; });
}

void TerminalSession::kill(Operand operand) {
  refuseOperand(operand);
  stopState().resumption = {Resumption::Kind::End};
}

void TerminalSession::quit(Operand operand) {
  refuseOperand(operand);
  hasQuit_ = true;
  if (stop_) kill({});
}

}  // namespace cvm
