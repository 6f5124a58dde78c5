// What came of compiling and running a program. It holds only text, so it may outlive its engine.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/diagnostics/diagnostic.h"
#include "host/support/json_writer.h"
#include "runtime/abort.h"

namespace cvm {

/// How the values in a report are written.
enum class ValueFormat : uint8_t {
  Cadence,  // As `log` prints them.
  Json,     // As JSON-Cadence.
};

struct Failure {
  Diagnostic diagnostic;          // The abort's code and message, and the line on which it happened.
  std::vector<StackFrame> stack;  // Innermost first.
};

enum class RunKind : uint8_t { Script, Transaction };

struct Report {
  RunKind kind = RunKind::Script;
  std::vector<Diagnostic> diagnostics;
  std::optional<std::string> result;  // Void is left out, except in JSON.
  std::vector<std::string> logs;
  std::vector<std::string> events;  // Empty after a failure. A script's are kept only in JSON.
  std::optional<Failure> failure;
  uint64_t computation = 0;

  bool succeeded() const;
};

/// Makes one report of several runs, with the last result and the first abort.
void appendReport(Report& whole, Report part);

/// One line for each frame, or for each run of equal frames.
std::vector<std::string> traceLines(const std::vector<StackFrame>& stack);

/// Those lines under a heading, as they follow an abort's message; empty if there are none.
std::string traceText(const std::vector<StackFrame>& stack);

/// To which a command may add members. The report's values must be in ValueFormat::Json.
JsonObject jsonOf(const Report& report);
/// The same as one line of text.
inline std::string toJson(const Report& report) { return jsonOf(report).text(); }

}  // namespace cvm
