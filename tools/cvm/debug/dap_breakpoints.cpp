// The requests that say where to stop. Each replaces all of its kind, and is read whole before it changes
// any.
#include <algorithm>

#include "compiler/diagnostics/render.h"
#include "host/debugging/debug_error.h"
#include "host/debugging/stop_lines.h"
#include "host/support/files.h"
#include "tools/cvm/debug/dap_session.h"

namespace cvm {
namespace {

constexpr std::string_view kEveryAbort = "all";
constexpr std::string_view kFatalAbort = "fatal";
/// Each is matched against every pause point, and the lines of a file are found anew for each.
constexpr size_t kMostBreakpoints = 1000;

struct WantedBreakpoint {
  uint64_t line;
  std::string function;
  std::string condition;
  std::string hitCondition;
  std::string logMessage;
};

template <class Read>
std::vector<WantedBreakpoint> wantedIn(const DapArguments& arguments, Read read) {
  if (arguments.list("breakpoints").size() > kMostBreakpoints)
    throw DebugError("a request may set " + std::to_string(kMostBreakpoints) + " breakpoints");
  std::vector<WantedBreakpoint> all;
  for (const JsonNode& node : arguments.list("breakpoints")) {
    const DapArguments each(&node, "breakpoint");
    all.push_back(read(each));
    all.back().condition = each.text("condition").value_or("");
    all.back().hitCondition = each.text("hitCondition").value_or("");
    all.back().logMessage = each.text("logMessage").value_or("");
  }
  return all;
}

/// `place` adds the breakpoint, and is called only if nothing else is wrong with it. Throws DebugError.
template <class Place>
const Breakpoint& setUp(const WantedBreakpoint& wanted, Place place) {
  const HitCondition hitCondition(wanted.hitCondition);
  Breakpoint& added = place();
  added.condition = wanted.condition;
  added.hitCondition = hitCondition;
  added.logMessage = wanted.logMessage;
  return added;
}

JsonObject unverified(const DebugError& error) {
  return JsonObject{{"verified", false}, {"message", printable(error.what())}};
}

}  // namespace

Json DapSession::setBreakpoints(Arguments arguments) {
  const std::vector<WantedBreakpoint> wanted = wantedIn(arguments, [this](Arguments each) {
    return WantedBreakpoint{lineFromClient(each.requiredNumber("line"))};
  });
  const SourceFile* file = nullptr;
  std::string problem;
  try {
    file = &fileIn(arguments.object("source"));
    breakpoints_.removeIf([file](const Breakpoint& each) { return each.file == file; });
  } catch (const FileError& error) {
    problem = error.what();  // An editor remembers the breakpoints of files that have gone.
  }
  const auto add = [&](const WantedBreakpoint& each) {
    try {
      if (file == nullptr) throw DebugError(problem);
      const Breakpoint& added = setUp(
          each, [&]() -> auto& { return breakpoints_.addAtLine(*file, each.line); });
      return JsonObject{{"id", added.number},
                        {"verified", true},
                        {"source", sourceFor(*file)},
                        {"line", lineForClient(added.line)}};
    } catch (const DebugError& error) {
      return unverified(error);
    }
  };
  return JsonObject{{"breakpoints", Json::array(wanted, add)}};
}

Json DapSession::breakpointLocations(Arguments arguments) {
  const uint64_t line = arguments.requiredNumber("line");
  const uint64_t first = lineFromClient(line);
  const uint64_t last = lineFromClient(arguments.number("endLine").value_or(line));
  std::set<uint32_t> lines = stopLinesOf(fileIn(arguments.object("source")));
  std::erase_if(lines, [&](uint32_t each) { return each < first || each > last; });
  const auto write = [this](uint32_t each) { return JsonObject{{"line", lineForClient(each)}}; };
  return JsonObject{{"breakpoints", Json::array(lines, write)}};
}

Json DapSession::setFunctionBreakpoints(Arguments arguments) {
  const std::vector<WantedBreakpoint> wanted = wantedIn(
      arguments, [](Arguments each) { return WantedBreakpoint{.function = each.requiredText("name")}; });
  breakpoints_.removeIf([](const Breakpoint& each) { return each.file == nullptr; });
  const auto add = [this](const WantedBreakpoint& each) {
    try {
      const Breakpoint& added = setUp(
          each, [&]() -> auto& { return breakpoints_.addAtFunction(each.function); });
      return JsonObject{{"id", added.number}, {"verified", true}};
    } catch (const DebugError& error) {
      return unverified(error);
    }
  };
  return JsonObject{{"breakpoints", Json::array(wanted, add)}};
}

Json DapSession::abortFilters() {
  const std::array filters = {
      JsonObject{{"filter", kEveryAbort},
                 {"label", "Every abort"},
                 {"description", "Also in the transactions and scripts that a test sends"},
                 {"default", true}},
      JsonObject{{"filter", kFatalAbort},
                 {"label", "Fatal aborts"},
                 {"description", "Only those that end the program or fail the test"},
                 {"default", true}}};
  return Json::array(filters);
}

Json DapSession::setExceptionBreakpoints(Arguments arguments) {
  AbortFilter chosen = AbortFilter::None;
  for (const std::string& name : arguments.texts("filters")) {
    if (name != kEveryAbort && name != kFatalAbort)
      throw DebugError("there is no filter `" + name + "`, only `all` and `fatal`");
    chosen = std::max(chosen, name == kEveryAbort ? AbortFilter::All : AbortFilter::Fatal);
  }
  breakpoints_.aborts = chosen;
  return JsonObject{};
}

}  // namespace cvm
