// The commands of `cvm debug` that say where to stop.
#include <algorithm>

#include "host/debugging/debug_error.h"
#include "host/debugging/stop_lines.h"
#include "tools/cli/console.h"
#include "tools/cvm/debug/terminal_session.h"
#include "tools/cvm/debug/typed_place.h"

namespace cvm {
namespace {

constexpr std::array<std::string_view, 3> kAbortFilterNames = {"none", "fatal", "all"};  // By AbortFilter.

std::string headingOf(const Breakpoint& breakpoint) {
  const std::string number = std::to_string(breakpoint.number);
  if (breakpoint.watchpoint) return "Watchpoint " + number + " on " + breakpoint.watchpoint->expression();
  const std::string place = breakpoint.file != nullptr
                                ? breakpoint.file->name + ":" + std::to_string(breakpoint.line)
                                : "any function called " + breakpoint.function;
  if (!breakpoint.logMessage.empty()) return "Logpoint " + number + " at " + place;
  return (breakpoint.isTemporary ? "Temporary breakpoint " : "Breakpoint ") + number + " at " + place;
}

std::string describeBreakpoint(const Breakpoint& breakpoint) {
  std::string text = headingOf(breakpoint);
  if (!breakpoint.condition.empty()) text += " if " + breakpoint.condition;
  if (breakpoint.hitsToIgnore != 0) text += ", ignoring " + std::to_string(breakpoint.hitsToIgnore) + " more";
  return text;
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

TypedPlace TerminalSession::placeIn(Operand text) {
  if (text.empty() && !stop_) throw DebugError("say where: LINE, FILE:LINE or the name of a function");
  return {text.empty() ? std::to_string(stopped().frame(selected()).line) : std::string(text), currentFile(),
          files_};
}

Breakpoint& TerminalSession::addBreakpoint(Operand operand) {
  const std::string_view condition = takeCondition(operand);
  const TypedPlace place = placeIn(operand);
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

void TerminalSession::setWatchpoint(Operand operand) {
  if (operand.empty()) throw DebugError("give an expression");
  printUserLine(
      describeBreakpoint(breakpoints_.addWatchpoint({stopped(), selected(), std::string(operand)})));
}

void TerminalSession::setLogpoint(Operand operand) {
  const std::string_view place = takeWord(operand);
  if (operand.empty()) throw DebugError("give a place and a text, as in `logpoint 12 total is {total}`");
  Breakpoint& added = addBreakpoint(place);
  added.logMessage = operand;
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

Breakpoint& TerminalSession::takeBreakpoint(Operand& operand) {
  if (operand.empty()) throw DebugError("give the number of a breakpoint");
  return *breakpoints_.withNumber(breakpointsIn(takeWord(operand)).front());
}

void TerminalSession::setCondition(Operand operand) {
  Breakpoint& chosen = takeBreakpoint(operand);
  if (chosen.watchpoint) throw DebugError("a watchpoint has no condition; `watch` the condition itself");
  chosen.condition = operand;
  printUserLine(describeBreakpoint(chosen));
}

void TerminalSession::ignoreHits(Operand operand) {
  Breakpoint& chosen = takeBreakpoint(operand);
  if (operand.empty()) throw DebugError("give the number of hits to pass");
  chosen.hitsToIgnore = numberOr(operand, 0);
  printUserLine(describeBreakpoint(chosen));
}

void TerminalSession::clearBreakpoints(Operand operand) {
  const TypedPlace place = placeIn(operand);
  const uint32_t line = place.file != nullptr ? stopLineFrom(*place.file, place.line) : 0;
  const auto isThere = [&](const Breakpoint& each) {
    return each.file == place.file && each.line == line && each.function == place.function;
  };
  if (std::ranges::none_of(breakpoints_.all(), isThere)) throw DebugError("there is no breakpoint there");
  breakpoints_.removeIf(isThere);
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
