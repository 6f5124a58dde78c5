// The commands of `cvm debug` that say where to stop.
#include <algorithm>

#include "host/debugging/debug_error.h"
#include "tools/cli/console.h"
#include "tools/cvm/debug/terminal_session.h"
#include "tools/cvm/debug/typed_place.h"

namespace cvm {
namespace {

constexpr std::array<std::string_view, 3> kAbortFilterNames = {"none", "fatal", "all"};  // By AbortFilter.

std::string describeBreakpoint(const Breakpoint& breakpoint) {
  std::string text = breakpoint.isTemporary ? "Temporary breakpoint " : "Breakpoint ";
  text += std::to_string(breakpoint.number);
  text += breakpoint.file != nullptr ? " at " + breakpoint.file->name + ":" + std::to_string(breakpoint.line)
                                     : " at any function called " + breakpoint.function;
  return breakpoint.condition.empty() ? text : text + " if " + breakpoint.condition;
}

/// Removes the condition from `PLACE if EXPR`, and gives it.
std::string_view takeCondition(std::string_view& operand) {
  for (std::string_view rest = operand; !rest.empty();) {
    const std::string_view word = takeWord(rest);
    if (word != "if") continue;
    if (rest.empty()) throw DebugError("expected a condition after `if`");
    operand = operand.substr(0, static_cast<size_t>(word.data() - operand.data()));
    operand = operand.substr(0, operand.find_last_not_of(" \t") + 1);
    return rest;
  }
  return {};
}

}  // namespace

Breakpoint& TerminalSession::addBreakpoint(Operand operand) {
  const std::string_view condition = takeCondition(operand);
  if (operand.empty() && !stop_) throw DebugError("say where: LINE, FILE:LINE or the name of a function");
  const TypedPlace place(
      operand.empty() ? std::to_string(stopped().frame(selected()).line) : std::string(operand),
      currentFile(), files_);
  Breakpoint& added = place.file != nullptr ? breakpoints_.addAtLine(*place.file, place.line)
                                            : breakpoints_.addAtFunction(place.function);
  added.condition = condition;
  return added;
}

void TerminalSession::setBreakpoint(Operand operand) {
  printUserLine(describeBreakpoint(addBreakpoint(operand)));
}

void TerminalSession::setTemporaryBreakpoint(Operand operand) {
  Breakpoint& added = addBreakpoint(operand);
  added.isTemporary = true;
  printUserLine(describeBreakpoint(added));
}

std::vector<uint32_t> TerminalSession::breakpointsIn(Operand operand) {
  std::vector<uint32_t> numbers;
  if (operand.empty()) {
    for (const Breakpoint& each : breakpoints_.all()) numbers.push_back(each.number);
  }
  while (!operand.empty()) {
    const std::string_view word = takeWord(operand);
    const Breakpoint* found = breakpoints_.withNumber(wholeNumberIn(word).value_or(0));
    if (found == nullptr)
      throw DebugError("there is no breakpoint " + std::string(word) + "; see `info breakpoints`");
    numbers.push_back(found->number);
  }
  return numbers;
}

void TerminalSession::setCondition(Operand operand) {
  if (operand.empty()) throw DebugError("give the number of a breakpoint");
  Breakpoint& chosen = *breakpoints_.withNumber(breakpointsIn(takeWord(operand)).front());
  chosen.condition = operand;
  printUserLine(describeBreakpoint(chosen));
}

void TerminalSession::deleteBreakpoints(Operand operand) {
  const std::vector<uint32_t> numbers = breakpointsIn(operand);
  breakpoints_.removeIf(
      [&](const Breakpoint& each) { return std::ranges::count(numbers, each.number) != 0; });
}

void TerminalSession::switchBreakpoints(Operand operand, bool isEnabled) {
  for (const uint32_t number : breakpointsIn(operand)) breakpoints_.withNumber(number)->isEnabled = isEnabled;
}

void TerminalSession::catchAborts(Operand operand) {
  const auto* found = std::ranges::find(kAbortFilterNames, operand);
  if (found == kAbortFilterNames.end())
    throw DebugError(
        "write `catch all`, `catch none`, or `catch fatal` for those that end the program or fail a test");
  breakpoints_.aborts = static_cast<AbortFilter>(found - kAbortFilterNames.begin());
}

void TerminalSession::listBreakpoints() const {
  for (const Breakpoint& each : breakpoints_.all()) {
    const std::string hits =
        each.hits == 0 ? "" : ", hit " + std::to_string(each.hits) + (each.hits == 1 ? " time" : " times");
    printUserLine(describeBreakpoint(each) + (each.isEnabled ? "" : ", disabled") + hits);
  }
  printLine("Aborts that stop the run: " +
            std::string(kAbortFilterNames.at(static_cast<size_t>(breakpoints_.aborts))));
}

}  // namespace cvm
