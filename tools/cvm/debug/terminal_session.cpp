#include "tools/cvm/debug/terminal_session.h"

#include <algorithm>

#include "compiler/diagnostics/render.h"
#include "compiler/diagnostics/spelling.h"
#include "host/debugging/debug_error.h"
#include "host/session/session.h"
#include "host/support/files.h"
#include "host/support/joined.h"
#include "tools/cli/console.h"

namespace cvm {
namespace {

constexpr std::string_view kBlanks = " \t";

void refuseOperand(std::string_view operand) {
  if (!operand.empty()) throw DebugError("this command takes nothing after it");
}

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
  using enum Resumption::Kind;
  using Self = TerminalSession;
  static constexpr std::array kVerbs = {
      Verb{"run", "r", "", "run from the beginning", &Self::restart<Start::Run>},
      Verb{"start", "", "", "the same, but stop at the first line", &Self::restart<Start::StopOnEntry>},
      Verb{"continue", "c", "", "go on; Ctrl-C pauses", &Self::resume<Continue>, true},
      Verb{"next", "n", "", "go to the next line, over calls", &Self::resume<StepOver>, true},
      Verb{"step", "s", "", "go to the next line, into calls and transactions", &Self::resume<StepIn>, true},
      Verb{"finish", "", "", "go on until the selected frame returns", &Self::resume<StepOut>, true},
      Verb{"kill", "", "", "end the run", &Self::kill},
      Verb{"break", "b", "[PLACE] [if EXPR]", "stop at LINE, FILE:LINE or a function", &Self::setBreakpoint},
      Verb{"tbreak", "", "[PLACE] [if EXPR]", "the same, once", &Self::setTemporaryBreakpoint},
      Verb{"condition", "", "N [EXPR]", "set or remove the condition of a breakpoint", &Self::setCondition},
      Verb{"delete", "d", "[N...]", "remove breakpoints, or all of them", &Self::deleteBreakpoints},
      Verb{"disable", "", "[N...]", "switch them off", &Self::disableBreakpoints},
      Verb{"enable", "", "[N...]", "switch them on", &Self::enableBreakpoints},
      Verb{"catch", "", "all|fatal|none", "choose the aborts that stop the run (default: all)",
           &Self::catchAborts},
      Verb{"backtrace", "bt", "[N]", "show the stack, or its N innermost frames", &Self::backtrace},
      Verb{"where", "", "[N]", "the same", &Self::backtrace},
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
      Verb{"info", "i", "WHAT", "show the locals, the globals or the breakpoints", &Self::info},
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
    if (const std::optional<Start> start = std::exchange(start_, std::nullopt)) {
      runOnce(*start);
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

void TerminalSession::runOnce(Start start) {
  launch_.stopsOnEntry = start == Start::StopOnEntry;
  lastDepth_.reset();
  interrupt_ = catchInterrupt();
  outcome_ = runLaunch(launch_, *this, files_, breakpoints_);
  releaseInterrupt();
  repeated_.clear();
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
  releaseInterrupt();
  const Stop& state = stop_.emplace(Stop{&run});
  try {
    announce(cause);
    while (!state.resumption) serveOne();
  } catch (...) {
    stop_.reset();
    throw;
  }
  const Resumption next = state.resumption.value_or(Resumption{});
  stop_.reset();
  catchInterrupt();
  return next;
}

void TerminalSession::announce(const StopCause& cause) {
  if (cause.kind == StopCause::Kind::Abort) {
    printLine("Aborting with error[" + std::string(cause.abortCode) + "]: " + cause.problem);
  } else if (!cause.problem.empty()) {
    show(Output::Error, "error: " + cause.problem + "\n");
  }
  const StoppedRun::Frame top = stopped().frame(0);
  std::string heading = cause.kind == StopCause::Kind::Pause ? "Paused in " : "";
  if (!cause.breakpoints.empty()) heading = "Breakpoint " + std::to_string(cause.breakpoints.front()) + ", ";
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

// Commands.

template <TerminalSession::Start kStart>
void TerminalSession::restart(Operand operand) {
  if (!operand.empty())
    throw DebugError("give the arguments on the command line, as in `cvm debug FILE ARG...`");
  start_ = kStart;
  if (stop_) kill({});
}

template <Resumption::Kind kKind>
void TerminalSession::resume(Operand operand) {
  refuseOperand(operand);
  stopState().resumption = {kKind, kKind == Resumption::Kind::StepIn ? 0 : selected()};
}

void TerminalSession::kill(Operand operand) { resume<Resumption::Kind::End>(operand); }

void TerminalSession::quit(Operand operand) {
  refuseOperand(operand);
  hasQuit_ = true;
  if (stop_) kill({});
}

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

/// The first word is a command, and a later one a variable, or after a dot a field.
std::vector<std::string> TerminalSession::complete(std::string_view line) {
  const std::string_view start = lastWordOf(line);
  std::string_view before = line.substr(0, line.size() - start.size());
  std::vector<std::string> words;
  const auto addChildren = [&](uint32_t handle) {
    if (handle == 0 || stopped().isIndexed(handle)) return;
    for (StoppedRun::Variable& each : stopped().childrenOf(handle)) words.push_back(std::move(each.name));
  };
  if (takeWord(before).empty()) {
    for (const Verb& verb : verbs()) words.emplace_back(verb.name);
  } else if (stop_ && before.ends_with('.')) {
    const std::string_view receiver = before.substr(before.find_last_of(" (") + 1);
    addChildren(
        stopped()
            .evaluate(selected(), std::string(receiver.substr(0, receiver.size() - 1)), PreviewSize::Brief)
            .handle);
  } else if (stop_) {
    for (const StoppedRun::Scope& scope : stopped().scopesOf(selected())) addChildren(scope.handle);
  }
  std::erase_if(words, [&](const std::string& word) { return !word.starts_with(start); });
  std::ranges::sort(words);
  words.erase(std::unique(words.begin(), words.end()), words.end());
  return words;
}

}  // namespace cvm
