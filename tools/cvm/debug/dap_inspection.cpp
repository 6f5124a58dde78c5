// The requests that look at a stopped run. A frame's id is its index plus one, since some clients take zero
// for none.
#include <algorithm>

#include "compiler/diagnostics/render.h"
#include "host/debugging/debug_error.h"
#include "runtime/text/unicode.h"
#include "tools/cvm/debug/dap_session.h"
#include "tools/cvm/debug/expression_completion.h"

namespace cvm {
namespace {

JsonObject& addValue(JsonObject&& body, std::string_view key, const StoppedRun::Variable& variable) {
  body.add(key, variable.value).add("type", variable.type).add("variablesReference", variable.handle);
  return variable.indexedCount != 0 ? body.add("indexedVariables", variable.indexedCount) : body;
}

/// To a client, zero means all.
size_t countIn(const DapArguments& arguments, std::string_view name) {
  const uint64_t count = arguments.number(name).value_or(0);
  return count != 0 ? count : SIZE_MAX;
}

/// The bytes of `text` that make up its first `units` of UTF-16, in which the protocol counts columns.
std::string_view textBeforeColumn(std::string_view text, uint64_t units) {
  size_t end = 0;
  for (uint64_t seen = 0; seen < units && end < text.size();)
    seen += readCodePoint(text, end) > 0xFFFF ? 2 : 1;
  return text.substr(0, end);
}

}  // namespace

StoppedRun& DapSession::stopped() const {
  if (stopped_ == nullptr) throw DebugError("the program is not stopped");
  return *stopped_;
}

const SourceFile& DapSession::fileIn(Arguments source) {
  const uint64_t reference = source.number("sourceReference").value_or(0);
  if (reference == 0) return files_.open(paths_.fromClient(source.requiredText("path")));
  if (const SourceFile* file = files_.withNumber(reference)) return *file;
  throw DebugError("there is no source " + std::to_string(reference));
}

Json DapSession::sourceFor(const SourceFile& file) const {
  if (!file.path.empty())
    return JsonObject{{"name", file.path.substr(file.path.rfind('/') + 1)},
                      {"path", paths_.toClient(file.path)}};
  return JsonObject{{"name", printable(file.name)},
                    {"sourceReference", file.number},
                    {"presentationHint", file.isBuiltIn() ? "deemphasize" : "normal"}};
}

Json DapSession::stackTrace(Arguments arguments) {
  StoppedRun& run = stopped();
  const size_t most = countIn(arguments, "levels");
  std::vector<Json> frames;
  for (size_t index = arguments.number("startFrame").value_or(0);
       index < run.frameCount() && frames.size() < most; ++index) {
    const auto [function, file, line, column] = run.frame(index);
    frames.push_back(JsonObject{{"id", index + 1},
                                {"name", function},
                                {"source", sourceFor(*file)},
                                {"line", lineForClient(line)},
                                {"column", column - 1 + firstColumn_},
                                {"presentationHint", file->isBuiltIn() ? "subtle" : "normal"}});
  }
  return JsonObject{{"stackFrames", Json::array(frames)}, {"totalFrames", run.frameCount()}};
}

Json DapSession::scopes(Arguments arguments) {
  const auto write = [](const StoppedRun::Scope& scope) {
    JsonObject body{{"name", scope.name}, {"variablesReference", scope.handle}, {"expensive", false}};
    if (scope.name == StoppedRun::kLocals) body.add("presentationHint", "locals");
    return body;
  };
  return JsonObject{
      {"scopes", Json::array(stopped().scopesOf(arguments.requiredNumber("frameId") - 1), write)}};
}

Json DapSession::variables(Arguments arguments) {
  const uint64_t handle = arguments.requiredNumber("variablesReference");
  // A client that pages asks for the named children apart from the indexed ones, and a value has only one
  // kind.
  const std::string_view kind = stopped().isIndexed(handle) ? "indexed" : "named";
  std::vector<StoppedRun::Variable> children;
  if (arguments.text("filter").value_or(std::string(kind)) == kind)
    children =
        stopped().childrenOf(handle, arguments.number("start").value_or(0), countIn(arguments, "count"));
  const auto write = [](const StoppedRun::Variable& child) -> Json {
    return addValue(JsonObject{{"name", child.name}}, "value", child);
  };
  return JsonObject{{"variables", Json::array(children, write)}};
}

Json DapSession::evaluate(Arguments arguments) {
  const std::string context = arguments.text("context").value_or("repl");
  const PreviewSize size =
      context == "repl" || context == "clipboard" ? PreviewSize::Full : PreviewSize::Brief;
  const size_t frame = arguments.number("frameId").value_or(1) - 1;
  return addValue(JsonObject{}, "result",
                  stopped().evaluate(frame, arguments.requiredText("expression"), size));
}

Json DapSession::completions(Arguments arguments) {
  const std::string text = arguments.requiredText("text");
  const uint64_t column = std::max<uint64_t>(arguments.requiredNumber("column"), firstColumn_);
  const size_t frame = arguments.number("frameId").value_or(1) - 1;
  // A client asks at each key, also while the program runs.
  std::vector<std::string> names;
  if (stopped_ != nullptr)
    names = completionsOf(*stopped_, frame, textBeforeColumn(text, column - firstColumn_));
  const auto write = [](const std::string& name) { return JsonObject{{"label", name}}; };
  return JsonObject{{"targets", Json::array(names, write)}};
}

Json DapSession::exceptionInfo(Arguments /*arguments*/) {
  stopped();
  if (cause_->kind != StopCause::Kind::Abort) throw DebugError("the program has not stopped at an abort");
  return JsonObject{
      {"exceptionId", cause_->abortCode}, {"description", cause_->problem}, {"breakMode", "always"}};
}

Json DapSession::source(Arguments arguments) {
  const bool isDirect = arguments.number("sourceReference").value_or(0) != 0;
  return JsonObject{{"content", fileIn(isDirect ? arguments : arguments.object("source")).text},
                    {"mimeType", "text/x-cadence"}};
}

}  // namespace cvm
