// Writes a report as JSON; docs/cli.md describes the result.
#include "host/report.h"

#include <algorithm>

#include "compiler/diagnostics/render.h"

namespace cvm {
namespace {

/// A trace shows this many lines at each of its ends.
constexpr size_t kTraceEndLines = 12;

JsonObject& addPlace(JsonObject& object, std::string_view file, Position position) {
  return object.add("file", file).add("line", position.line).add("column", position.column);
}

JsonObject& addMessage(JsonObject& object, const Diagnostic& diagnostic) {
  object.add("code", diagnostic.code).add("message", diagnostic.message);
  const Excerpt& place = diagnostic.place;
  return place.path.empty() ? object : addPlace(object, place.path, place.position);
}

Json labelJson(const Label& label) {
  JsonObject object{{"message", label.message}};
  return addPlace(object, label.place.path, label.place.position);
}

Json diagnosticJson(const Diagnostic& diagnostic) {
  JsonObject object{{"severity", severityName(diagnostic.severity)}};
  return addMessage(object, diagnostic)
      .add("labels", Json::array(diagnostic.labels, labelJson))
      .add("help", Json::array(diagnostic.help));
}

Json frameJson(const StackFrame& frame) {
  JsonObject object{{"function", frame.function}};
  return addPlace(object, frame.file, {frame.line, frame.column});
}

Json failureJson(const Failure& failure) {
  JsonObject object;
  return addMessage(object, failure.diagnostic).add("stack", Json::array(failure.stack, frameJson));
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
    // The compiler's own names, such as `$transaction`, are shown without their mark.
    const std::string name = frame.function.substr(frame.function.starts_with('$') ? 1 : 0);
    return name + " (" + frame.file + ":" + std::to_string(frame.line) + ":" + std::to_string(frame.column) +
           ")";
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

bool Report::succeeded() const {
  const auto isError = [](const Diagnostic& diagnostic) { return diagnostic.severity == Severity::Error; };
  return !failure && std::none_of(diagnostics.begin(), diagnostics.end(), isError);
}

JsonObject jsonOf(const Report& report) {
  return {{"diagnostics", Json::array(report.diagnostics, diagnosticJson)},
          {"result", report.result ? Json::verbatim(*report.result) : nullptr},
          {"logs", Json::array(report.logs)},
          {"events", Json::array(report.events, Json::verbatim)},
          {"error", report.failure ? failureJson(*report.failure) : nullptr},
          {"computation", report.computation}};
}

}  // namespace cvm
