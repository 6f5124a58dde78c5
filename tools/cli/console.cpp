// Uses stdio, which buffers by line on a terminal and needs no initialisation at start-up.
#include "tools/cli/console.h"

#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "compiler/diagnostics/render.h"
#include "host/files.h"

namespace cvm {
namespace {

/// A trace shows this many lines at each of its ends.
constexpr size_t kTraceEndLines = 12;

/// The one piece of state outside an engine: a signal handler can reach no other kind.
std::atomic<bool>& interruptFlag() {
  static std::atomic<bool> flag = false;
  return flag;
}

[[noreturn]] void failToPrint() {
  throw FileError("cannot write to standard output: " + std::generic_category().message(errno));
}

Colour errorColour() {
  const char* terminal = std::getenv("TERM");
  const bool isDumb = terminal != nullptr && std::string_view(terminal) == "dumb";
  return isatty(STDERR_FILENO) != 0 && !isDumb && std::getenv("NO_COLOR") == nullptr ? Colour::On
                                                                                     : Colour::Off;
}

void printError(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

/// One line for each frame, or for each run of equal frames.
std::vector<std::string> traceLines(const std::vector<StackFrame>& stack) {
  const auto spell = [](const StackFrame& frame) {
    return frame.function + " (" + frame.file + ":" + std::to_string(frame.line) + ":" +
           std::to_string(frame.column) + ")";
  };
  std::vector<std::string> lines;
  for (size_t first = 0, end = 0; first < stack.size(); first = end) {
    const std::string frame = spell(stack[first]);
    while (end < stack.size() && spell(stack[end]) == frame) ++end;
    lines.push_back("at " + printable(frame) +
                    (end - first > 1 ? ", " + std::to_string(end - first) + " times" : ""));
  }
  if (lines.size() > 2 * kTraceEndLines + 1) {
    const std::string gap = "... " + std::to_string(lines.size() - 2 * kTraceEndLines) + " more";
    lines.insert(lines.erase(lines.begin() + kTraceEndLines, lines.end() - kTraceEndLines), gap);
  }
  return lines;
}

void showFailure(const Failure& failure) {
  showDiagnostics({failure.diagnostic});
  if (!failure.stack.empty()) printError("stack trace:\n");
  for (const std::string& line : traceLines(failure.stack)) printError("  " + line + "\n");
}

}  // namespace

void treatOutputSignalsAsErrors() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

const std::atomic<bool>* catchInterrupt() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { interruptFlag().store(true); };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  sigaction(SIGINT, &action, nullptr);
  return &interruptFlag();
}

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) failToPrint();
}

void printLine(std::string_view line) {
  print(line);
  print("\n");
}

void finishOutput() {
  if (std::fflush(stdout) != 0) failToPrint();
}

void showDiagnostics(const std::vector<Diagnostic>& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    finishOutput();
    printError((&diagnostic == &diagnostics.front() ? "" : "\n") + render(diagnostic, errorColour()));
  }
}

ExitStatus showReport(const Report& report, bool asJson) {
  if (asJson) {
    printLine(toJson(report));
  } else {
    showDiagnostics(report.diagnostics);
    for (const std::string& line : report.logs) printLine(line);
    for (const std::string& event : report.events) printLine("event " + event);
    if (report.result) printLine(*report.result);
    if (report.failure) showFailure(*report.failure);
  }
  return report.succeeded() ? ExitStatus::Done : ExitStatus::Failed;
}

void showFatal(const Diagnostic& problem, bool asJson) {
  // Standard output may be the very thing that failed, so nothing here depends on it.
  if (asJson) std::puts(toJson({.failure = Failure{problem, {}}}).c_str());
  std::fflush(stdout);
  printError(render(problem, errorColour()));
}

}  // namespace cvm
