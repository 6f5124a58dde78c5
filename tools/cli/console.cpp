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

void showFailure(const Failure& failure) {
  showDiagnostics({failure.diagnostic});
  printError(traceText(failure.stack));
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

bool releaseInterrupt() {
  std::signal(SIGINT, SIG_DFL);
  return interruptFlag().exchange(false);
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

void showMessage(std::string_view text) {
  finishOutput();
  printError(text);
}

void showDiagnostics(const std::vector<Diagnostic>& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics)
    showMessage((&diagnostic == &diagnostics.front() ? "" : "\n") + render(diagnostic, errorColour()));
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
