// Writes a report as JSON; docs/cli.md describes the result.
#include "host/report.h"

#include <algorithm>

#include "compiler/diagnostics/render.h"
#include "host/support/joined.h"
#include "runtime/json/json_cadence.h"
#include "runtime/text/unicode.h"

namespace cvm {
namespace {

/// A trace shows this many lines at each of its ends.
constexpr size_t kTraceEndLines = 12;

std::string placeMembers(std::string_view file, uint32_t line, uint32_t column) {
  return R"("file":)" + quotedJson(file) + R"(,"line":)" + std::to_string(line) + R"(,"column":)" +
         std::to_string(column);
}

std::string placeMembers(const Excerpt& place) {
  return placeMembers(place.path, place.position.line, place.position.column);
}

std::string messageMembers(const Diagnostic& diagnostic) {
  const std::string members =
      R"("code":)" + quotedJson(diagnostic.code) + R"(,"message":)" + quotedJson(diagnostic.message);
  return diagnostic.place.path.empty() ? members : members + "," + placeMembers(diagnostic.place);
}

std::string labelJson(const Label& label) {
  return R"({"message":)" + quotedJson(label.message) + "," + placeMembers(label.place) + "}";
}

std::string diagnosticJson(const Diagnostic& diagnostic) {
  return R"({"severity":)" + quotedJson(severityName(diagnostic.severity)) + "," +
         messageMembers(diagnostic) + R"(,"labels":)" + jsonArray(diagnostic.labels, labelJson) +
         R"(,"help":)" + jsonArray(diagnostic.help, quotedJson) + "}";
}

std::string frameJson(const StackFrame& frame) {
  return R"({"function":)" + quotedJson(frame.function) + "," +
         placeMembers(frame.file, frame.line, frame.column) + "}";
}

std::string failureJson(const Failure& failure) {
  return "{" + messageMembers(failure.diagnostic) + R"(,"stack":)" + jsonArray(failure.stack, frameJson) +
         "}";
}

template <class T>
void moveOnto(std::vector<T>& all, std::vector<T>& more) {
  all.insert(all.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

}  // namespace

void appendReport(Report& whole, Report part) {
  moveOnto(whole.diagnostics, part.diagnostics);
  moveOnto(whole.logs, part.logs);
  moveOnto(whole.events, part.events);
  if (part.result) whole.result = std::move(part.result);
  if (!whole.failure) whole.failure = std::move(part.failure);
  whole.computation += part.computation;
}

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

std::string traceText(const std::vector<StackFrame>& stack) {
  std::string text = stack.empty() ? "" : "stack trace:\n";
  for (const std::string& line : traceLines(stack)) text += "  " + line + "\n";
  return text;
}

// Paths and arguments may hold any bytes, but JSON must be UTF-8.
std::string quotedJson(std::string_view text) {
  std::string out;
  if (isValidUtf8(text)) {
    appendJsonString(out, text);
  } else {
    appendJsonString(out, printable(text));
  }
  return out;
}

bool Report::succeeded() const {
  const auto isError = [](const Diagnostic& diagnostic) { return diagnostic.severity == Severity::Error; };
  return !failure && std::none_of(diagnostics.begin(), diagnostics.end(), isError);
}

std::string toJson(const Report& report) {
  return R"({"diagnostics":)" + jsonArray(report.diagnostics, diagnosticJson) + R"(,"result":)" +
         report.result.value_or("null") + R"(,"logs":)" + jsonArray(report.logs, quotedJson) +
         R"(,"events":)" + jsonArray(report.events) + R"(,"error":)" +
         (report.failure ? failureJson(*report.failure) : "null") + R"(,"computation":)" +
         std::to_string(report.computation) + "}";
}

std::string extendedJson(const Report& report, std::string_view members) {
  std::string json = toJson(report);
  json.back() = ',';
  return json.append(members) + "}";
}

}  // namespace cvm
