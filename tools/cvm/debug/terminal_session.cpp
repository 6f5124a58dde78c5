#include "tools/cvm/debug/terminal_session.h"

#include <algorithm>

#include "compiler/diagnostics/render.h"
#include "compiler/diagnostics/spelling.h"
#include "host/debugging/debug_error.h"
#include "host/session/session.h"
#include "host/support/files.h"
#include "host/support/joined.h"
#include "tools/cli/console.h"
#include "tools/cvm/debug/expression_completion.h"

namespace cvm {
namespace {

constexpr std::string_view kBlanks = " \t";

}  // namespace

std::string_view takeWord(std::string_view& text) {
  const auto skipBlanks = [&] { text.remove_prefix(std::min(text.size(), text.find_first_not_of(kBlanks))); };
  text = text.substr(0, text.find_last_not_of(kBlanks) + 1);
  skipBlanks();
  const std::string_view word = text.substr(0, text.find_first_of(kBlanks));
  text.remove_prefix(word.size());
  skipBlanks();
  return word;
}

struct TerminalSession::Verb {
  std::string_view name;
  std::string_view alias;
  std::string_view operands;
  std::string_view help;
  void (TerminalSession::*serve)(Operand);
  bool repeats = false;  // On an empty line, without its operand.
};

std::span<const TerminalSession::Verb> TerminalSession::verbs() {
  using Self = TerminalSession;
  static constexpr std::array kVerbs = {
      Verb{"run", "r", "", "run from the beginning", &Self::run},
      Verb{"start", "", "", "the same, but stop at the first line", &Self::start},
      Verb{"continue", "c", "[N]", "go on, to the Nth hit of this breakpoint; Ctrl-C pauses", &Self::goOn,
           true},
      Verb{"next", "n", "[N]", "go to the next line, over calls", &Self::next, true},
      Verb{"step", "s", "[N]", "go to the next line, into calls and transactions", &Self::step, true},
      Verb{"finish", "", "", "go on until the selected frame returns", &Self::finish, true},
      Verb{"advance", "", "PLACE", "the same, but stop at PLACE if that comes first", &Self::advance},
      Verb{"until", "u", "[PLACE]", "the same; without PLACE, go to a later line, out of a loop",
           &Self::until, true},
      Verb{"kill", "", "", "end the run", &Self::kill},
      Verb{"break", "b", "[PLACE] [if EXPR]", "stop at LINE, FILE:LINE or a function", &Self::setBreakpoint},
      Verb{"tbreak", "", "[PLACE] [if EXPR]", "the same, once", &Self::setTemporaryBreakpoint},
      Verb{"watch", "", "EXPR", "stop when its value changes, until this frame returns",
           &Self::setWatchpoint},
      Verb{"logpoint", "", "PLACE TEXT", "print TEXT there and go on; {EXPR} gives a value",
           &Self::setLogpoint},
      Verb{"condition", "", "N [EXPR]", "set or remove the condition of a breakpoint", &Self::setCondition},
      Verb{"ignore", "", "N COUNT", "pass its next COUNT hits", &Self::ignoreHits},
      Verb{"clear", "", "[PLACE]", "remove the breakpoints there", &Self::clearBreakpoints},
      Verb{"delete", "d", "[N...]", "remove breakpoints, or all of them", &Self::deleteBreakpoints},
      Verb{"disable", "", "[N...]", "switch them off", &Self::disableBreakpoints},
      Verb{"enable", "", "[N...]", "switch them on", &Self::enableBreakpoints},
      Verb{"catch", "", "all|fatal|none", "choose the aborts that stop the run (default: all)",
           &Self::catchAborts},
      Verb{"backtrace", "bt", "[full] [N]", "show the stack, or N frames; in full, with their locals",
           &Self::backtrace},
      Verb{"where", "", "[full] [N]", "the same", &Self::backtrace},
      Verb{"frame", "f", "[N]", "select a frame", &Self::frame},
      Verb{"up", "", "[N]", "select the caller", &Self::up, true},
      Verb{"down", "", "[N]", "select the callee", &Self::down, true},
      Verb{"list", "l", "[[FILE:]LINE]", "show the source; again for more", &Self::list, true},
      Verb{"print", "p", "EXPR", "evaluate a view expression", &Self::print},
      Verb{"whatis", "ptype", "EXPR", "show its type", &Self::showType},
      Verb{"explore", "x", "EXPR", "list its fields, elements or entries; again for more", &Self::explore,
           true},
      Verb{"display", "", "EXPR", "print it at every stop", &Self::display},
      Verb{"undisplay", "", "[N]", "no longer print it, or any", &Self::undisplay},
      Verb{"info", "i", "WHAT", "show the locals, globals, breakpoints, frame, stack or display",
           &Self::info},
      Verb{"help", "h", "", "show this list", &Self::help},
      Verb{"quit", "q", "", "leave, as Ctrl-D does", &Self::quit},
  };
  return kVerbs;
}

/// As in gdb, the start of a name will do if it is that of no other.
const TerminalSession::Verb& TerminalSession::verbCalled(std::string_view word) {
  std::vector<const Verb*> candidates;
  ClosestName closest(word);
  for (const Verb& verb : verbs()) {
    if (word == verb.name || word == verb.alias) return verb;
    if (verb.name.starts_with(word)) candidates.push_back(&verb);
    closest.consider(verb.name);
  }
  if (candidates.size() == 1) return *candidates.front();
  const std::string quoted = "`" + std::string(word) + "`";
  if (!candidates.empty())
    throw DebugError(quoted + " could be " +
                     joined(candidates, " or ", [](const Verb* each) { return std::string(each->name); }));
  throw DebugError("there is no command " + quoted +
                   (closest.best().empty() ? "; `help` lists them, and `print` shows a value"
                                           : "; did you mean `" + std::string(closest.best()) + "`?"));
}

TerminalSession::TerminalSession(Launch launch)
    : launch_(std::move(launch)), input_([this](std::string_view line) { return complete(line); }) {
  breakpoints_.aborts = AbortFilter::All;
}

LaunchOutcome TerminalSession::converse() {
  if (input_.isTerminal())
    printUserLine("Debugging " + launch_.program +
                  ". Set a `break` and `run`, or `start`; `help` lists the commands.");
  while (!hasQuit_) {
    if (const std::optional<Start> how = std::exchange(start_, std::nullopt)) {
      runOnce(*how);
    } else {
      serveOne();
    }
  }
  return outcome_;
}

void TerminalSession::serveOne() {
  const std::optional<std::string> typed = input_.next();
  if (!typed) return quit({});
  const bool isEmpty = typed->find_first_not_of(kBlanks) == std::string::npos;
  const std::string line = isEmpty ? std::exchange(repeated_, {}) : *typed;
  repeated_.clear();
  std::string_view operand = line;
  const std::string_view word = takeWord(operand);
  if (word.empty() || word.starts_with('#')) return;
  try {
    const Verb& verb = verbCalled(word);
    (this->*verb.serve)(operand);
    if (verb.repeats) repeated_ = verb.name;
  } catch (const std::runtime_error& error) {  // A DebugError or a FileError.
    show(Output::Error, "error: " + printable(error.what()) + "\n");
  }
}

void TerminalSession::runOnce(Start how) {
  launch_.stopsOnEntry = how == Start::StopOnEntry;
  lastDepth_.reset();
  interrupt_ = catchInterrupt();
  outcome_ = runLaunch(launch_, *this, files_, breakpoints_);
  releaseInterrupt();
  repeated_.clear();
  dropGoal();
  breakpoints_.removeIf([](const Breakpoint& each) { return each.watchpoint.has_value(); });
  if (outcome_ == LaunchOutcome::Ended) return;
  // Code is loaded as the run goes, so only now can a misspelt name be told from one that is yet to come.
  for (const Breakpoint& each : breakpoints_.all()) {
    if (each.file == nullptr && each.hits == 0 && each.isEnabled && each.condition.empty())
      printUserLine("No function called " + each.function + " has run.");
  }
  printLine(outcome_ == LaunchOutcome::Succeeded ? "[finished]" : "[failed]");
}

// The front.

Resumption TerminalSession::stop(StoppedRun& run, const StopCause& cause) {
  const bool wasInterrupted = releaseInterrupt();
  Stop& state = stop_.emplace(Stop{&run, cause.breakpoints});
  std::erase(state.breakpoints, goal_);
  dropGoal();
  if (wasInterrupted || cause.kind != StopCause::Kind::Step) stepsToCome_.count = 0;
  if (stepsToCome_.count != 0) {
    --stepsToCome_.count;
    state.resumption = {stepsToCome_.kind};
  }
  try {
    announce(cause);
    while (!state.resumption) serveOne();
  } catch (...) {
    stop_.reset();
    throw;
  }
  const Resumption resumption = state.resumption.value_or(Resumption{});
  stop_.reset();
  catchInterrupt();
  return resumption;
}

void TerminalSession::announce(const StopCause& cause) {
  if (cause.kind == StopCause::Kind::Abort) {
    printLine("Aborting with error[" + std::string(cause.abortCode) + "]: " + cause.problem);
  } else if (!cause.problem.empty()) {
    show(Output::Error, "error: " + cause.problem + "\n");
  }
  for (const std::string& change : cause.changes) printLine(change);
  const StoppedRun::Frame top = stopped().frame(0);
  std::string heading = cause.kind == StopCause::Kind::Pause ? "Paused in " : "";
  const std::vector<uint32_t>& hit = stopState().breakpoints;
  if (!hit.empty()) heading = "Breakpoint " + std::to_string(hit.front()) + ", ";
  const bool isElsewhere = std::exchange(lastDepth_, stopped().depthOf(0)) != stopped().depthOf(0);
  const bool isInOtherFile = std::exchange(lastFile_, top.file) != top.file;
  if (cause.kind != StopCause::Kind::Step || isElsewhere || isInOtherFile || top.function != lastFunction_)
    printUserLine(heading + top.function + " at " + top.file->name + ":" + std::to_string(top.line));
  lastFunction_ = top.function;
  showCurrentLine();
  showDisplays();
}

DebugFront::Wish TerminalSession::poll() {
  if (!*interrupt_) return Wish::None;
  printLine("");  // After the terminal's ^C.
  releaseInterrupt();
  return Wish::Pause;
}

void TerminalSession::show(Output kind, std::string_view text) {
  if (kind == Output::Error) return showMessage(text);
  if (kind == Output::Event) cvm::print("event ");
  cvm::print(text);
}

// Help.

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): it is a row of the table.
void TerminalSession::help(Operand operand) {
  const Verb* only = operand.empty() ? nullptr : &verbCalled(operand);
  for (const Verb& verb : verbs()) {
    if (only != nullptr && only != &verb) continue;
    const std::string alias = verb.alias.empty() ? "" : ", " + std::string(verb.alias);
    cvm::print(helpRow(std::string(verb.name) + alias + " " + std::string(verb.operands), verb.help));
  }
  if (only == nullptr) printLine("An empty line repeats a step, a `list` or an `explore`.");
}

/// The first word is a command, and the rest an expression.
std::vector<std::string> TerminalSession::complete(std::string_view line) {
  const std::string_view typed = lastWordOf(line);
  std::string_view before = line.substr(0, line.size() - typed.size());
  if (!takeWord(before).empty())
    return stop_ ? completionsOf(stopped(), selected(), line) : std::vector<std::string>();
  std::vector<std::string> names;
  for (const Verb& verb : verbs()) {
    if (verb.name.starts_with(typed)) names.emplace_back(verb.name);
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace cvm
