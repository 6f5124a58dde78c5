// Uses stdio, which buffers by line on a terminal and needs no initialisation at start-up.
#include "tools/cli/console.h"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "compiler/diagnostics/render.h"
#include "host/support/files.h"
#include "runtime/text/hex.h"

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

/// JSON must escape the first 32 control codes, but may hold DEL and the 32 after it as they are. They can
/// only stand in strings, where an escape means the same.
std::string withoutControlCodes(std::string_view json) {
  constexpr uint8_t kDelete = 0x7f;
  constexpr uint8_t kLeadByte = 0xc2;  // Of U+0080 to U+00BF in UTF-8, where the second byte is the code.
  constexpr uint8_t kLastControl = 0x9f;
  std::string safe;
  safe.reserve(json.size());
  for (size_t at = 0; at < json.size(); ++at) {
    const auto byteAt = [json](size_t index) { return static_cast<uint8_t>(json[index]); };
    const bool isWideControl =
        byteAt(at) == kLeadByte && at + 1 < json.size() && byteAt(at + 1) <= kLastControl;
    if (isWideControl) ++at;
    if (isWideControl || byteAt(at) == kDelete) {
      safe.append("\\u").append(hexText(byteAt(at), 4));
    } else {
      safe += json[at];
    }
  }
  return safe;
}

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

void printUserLine(std::string_view line) {
  const auto isPlain = [](char each) { return each >= ' ' && each <= '~'; };
  std::ranges::all_of(line, isPlain) ? printLine(line) : printLine(printable(line));
}

void printJson(std::string_view json) { printLine(withoutControlCodes(json)); }

void finishRun(bool isCommitted, const std::function<void()>& output) {
  if (!isCommitted) return output();
  const auto warn = [](const std::string& problem) {
    showWarning("file", problem + "; the transaction was committed, and stands");
  };
  try {
    output();
    finishOutput();
  } catch (const FileError& error) {
    warn(error.what());
  } catch (const std::bad_alloc&) {
    warn("the system has no more memory");
  }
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

void showWarning(std::string code, std::string message) {
  printError(render({.severity = Severity::Warning, .code = std::move(code), .message = std::move(message)},
                    errorColour()));
}

ExitStatus showReport(const Report& report, bool asJson) {
  if (asJson) {
    printJson(toJson(report));
  } else {
    showDiagnostics(report.diagnostics);
    for (const std::string& line : report.logs) printUserLine(line);
    for (const std::string& event : report.events) printUserLine("event " + event);
    if (report.result) printUserLine(*report.result);
    if (report.failure) showFailure(*report.failure);
  }
  return report.succeeded() ? ExitStatus::Done : ExitStatus::Failed;
}

void showFatal(const Diagnostic& problem, bool asJson) {
  // Standard output may be the very thing that failed, so nothing here depends on it.
  if (asJson) std::puts(withoutControlCodes(toJson({.failure = Failure{problem, {}}})).c_str());
  std::fflush(stdout);
  printError(render(problem, errorColour()));
}

}  // namespace cvm
