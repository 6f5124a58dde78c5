#include "host/testing/failure_text.h"

#include "compiler/diagnostics/render.h"
#include "host/system/own_programs.h"
#include "host/testing/flow_phrases.h"
#include "runtime/text/unicode.h"

namespace cvm {
namespace {

std::string withoutLastLineEnd(std::string text) {
  if (text.ends_with('\n')) text.pop_back();
  return text;
}

std::string flowLineFor(const Diagnostic& error) {
  const std::string phrase = flowPhraseFor(error);
  return phrase.empty() ? phrase : "  in Flow's words: " + phrase + "\n";
}

std::string textOf(const Failure& failure) {
  const std::string& message = failure.diagnostic.message;
  const std::string excerpt = render({.place = failure.diagnostic.place}, Colour::Off);
  std::string text = "error: " + (isValidUtf8(message) ? message : printable(message));
  text.append(excerpt, excerpt.find('\n'));
  if (failure.stack.size() > 1) {
    for (const std::string& line : traceLines(failure.stack)) text += "  " + line + "\n";
  }
  return withoutLastLineEnd(text + flowLineFor(failure.diagnostic));
}

}  // namespace

std::string failureText(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.severity == Severity::Error)
      text += render(diagnostic, Colour::Off) + flowLineFor(diagnostic);
  }
  return withoutLastLineEnd(std::move(text));
}

std::string failureText(const Engine& engine, Abort abort) {
  std::erase_if(abort.stack, [](const StackFrame& frame) { return isOwnProgramPath(frame.file); });
  return textOf(engine.describe(abort));
}

std::optional<std::string> failureText(const Report& report) {
  if (report.succeeded()) return std::nullopt;
  if (!report.failure) return failureText(report.diagnostics);
  if (report.failure->diagnostic.code == codeName(AbortCode::Interrupted)) raise(AbortCode::Interrupted);
  return textOf(*report.failure);
}

}  // namespace cvm
