// The run starts once both `launch` and `configurationDone` have come, in either order.
#include "tools/cvm/debug/dap_session.h"

#include <algorithm>

#include "compiler/diagnostics/render.h"
#include "host/debugging/debug_error.h"
#include "host/support/files.h"
#include "tools/cvm/debug/dap_launch.h"
#include "tools/cvm/debug/launch_flags.h"

namespace cvm {
namespace {

std::string_view dapReasonOf(StopCause::Kind kind) {
  switch (kind) {
    case StopCause::Kind::Entry: return "entry";
    case StopCause::Kind::Step: return "step";
    case StopCause::Kind::Pause: return "pause";
    case StopCause::Kind::Breakpoint: return "breakpoint";
    case StopCause::Kind::FunctionBreakpoint: return "function breakpoint";
    case StopCause::Kind::Watchpoint: return "data breakpoint";
    case StopCause::Kind::Abort: break;
  }
  return "exception";
}

JsonNode parseMessage(const std::string& content) try {
  return JsonNode::parse(content);
} catch (const Abort& refusal) {
  throw DebugError(std::string(refusal.detail()));
}

}  // namespace

struct DapSession::Request {
  std::string_view command;
  Json (DapSession::*serve)(Arguments);
};

void DapSession::serve() {
  // A session that is terminated before its launch ends as any other does.
  const auto isReady = [this] { return (launch_ && isConfigured_) || wish_ == Wish::End; };
  while (!isOver_ && !isReady()) serveOne(DapChannel::Waiting::Yes);
  if (!isOver_) run();
  while (!isOver_) serveOne(DapChannel::Waiting::Yes);
}

void DapSession::run() {
  Breakpoints none;
  LaunchOutcome outcome = LaunchOutcome::Ended;
  if (launch_ && wish_ != Wish::End)
    outcome = runLaunch(*launch_, *this, files_, isDebugging_ ? breakpoints_ : none);
  if (isOver_) return;
  sendEvent("exited", JsonObject{{"exitCode", static_cast<int>(exitStatusOf(outcome))}});
  sendEvent("terminated", JsonObject{});
}

// The front.

Resumption DapSession::stop(StoppedRun& run, const StopCause& cause) {
  JsonObject event{{"reason", dapReasonOf(cause.kind)}, {"threadId", kThread}, {"allThreadsStopped", true}};
  if (!cause.breakpoints.empty()) event.add("hitBreakpointIds", Json::array(cause.breakpoints));
  if (!cause.problem.empty()) event.add("text", cause.problem);
  if (!cause.problem.empty() && cause.kind != StopCause::Kind::Abort)
    show(Output::Error, cause.problem + "\n");
  sendEvent("stopped", event);

  stopped_ = &run;
  cause_ = &cause;
  resumption_.reset();
  try {
    while (!resumption_ && wish_ != Wish::End) serveOne(DapChannel::Waiting::Yes);
  } catch (...) {
    stopped_ = nullptr;
    throw;
  }
  stopped_ = nullptr;
  return resumption_.value_or(Resumption{Resumption::Kind::End});
}

DebugFront::Wish DapSession::poll() {
  // What follows a `pause` is likely to be meant for the stop.
  while (wish_ == Wish::None && serveOne(DapChannel::Waiting::No)) continue;
  return wish_ == Wish::Pause ? std::exchange(wish_, Wish::None) : wish_;
}

void DapSession::show(Output kind, std::string_view text) {
  if (isOver_) return;
  const std::string line = (kind == Output::Event ? "event " : "") + std::string(text);
  sendEvent("output",
            JsonObject{{"category", kind == Output::Error ? "stderr" : "stdout"}, {"output", line}});
}

// Messages.

bool DapSession::serveOne(DapChannel::Waiting waiting) {
  const std::optional<DapChannel::Incoming> incoming = channel_.receive(waiting);
  if (incoming) {
    incoming->fault.empty() ? dispatch(incoming->content) : refuse(0, "", incoming->fault);
  } else if (channel_.hasEnded()) {
    isOver_ = true;
    wish_ = Wish::End;
  }
  return incoming.has_value();
}

void DapSession::dispatch(const std::string& content) {
  using enum Resumption::Kind;
  static constexpr std::array kRequests = {
      Request{"initialize", &DapSession::initialize},
      Request{"launch", &DapSession::launch},
      Request{"configurationDone", &DapSession::configurationDone},
      Request{"terminate", &DapSession::terminate},
      Request{"disconnect", &DapSession::disconnect},
      Request{"threads", &DapSession::threads},
      Request{"pause", &DapSession::pause},
      Request{"continue", &DapSession::resume<Continue>},
      Request{"next", &DapSession::resume<StepOver>},
      Request{"stepIn", &DapSession::resume<StepIn>},
      Request{"stepOut", &DapSession::resume<StepOut>},
      Request{"setBreakpoints", &DapSession::setBreakpoints},
      Request{"breakpointLocations", &DapSession::breakpointLocations},
      Request{"setFunctionBreakpoints", &DapSession::setFunctionBreakpoints},
      Request{"setExceptionBreakpoints", &DapSession::setExceptionBreakpoints},
      Request{"stackTrace", &DapSession::stackTrace},
      Request{"scopes", &DapSession::scopes},
      Request{"variables", &DapSession::variables},
      Request{"evaluate", &DapSession::evaluate},
      Request{"completions", &DapSession::completions},
      Request{"exceptionInfo", &DapSession::exceptionInfo},
      Request{"source", &DapSession::source},
  };
  uint64_t number = 0;
  std::string command;
  std::optional<Json> body;
  std::string reason;
  try {
    const JsonNode root = parseMessage(content);
    const DapArguments message(&root, "message");
    number = message.requiredNumber("seq");
    if (message.requiredText("type") != "request") throw DebugError(R"("type" must be "request")");
    command = message.requiredText("command");
    const auto* request = std::ranges::find(kRequests, command, &Request::command);
    if (request == kRequests.end()) throw DebugError("cvm does not support the request `" + command + "`");
    body = (this->*request->serve)(message.object("arguments"));
  } catch (const std::runtime_error& error) {  // A DebugError, a UsageError or a FileError.
    reason = error.what();
  }
  if (!body) return refuse(number, command, reason);
  respond(number, command, *body);
  if (command == "initialize") sendEvent("initialized", JsonObject{});
}

void DapSession::respond(uint64_t request, std::string_view command, const Json& body) {
  DapChannel::send(JsonObject{
      {"seq", ++lastSent_},
      {"type", "response"},
      {"request_seq", request},
      {"success", true},
      {"command", command},
      {"body", body}}.text());
}

void DapSession::refuse(uint64_t request, std::string_view command, std::string_view reason) {
  const std::string message = printable(reason);
  DapChannel::send(JsonObject{
      {"seq", ++lastSent_},
      {"type", "response"},
      {"request_seq", request},
      {"success", false},
      {"command", command},
      {"message", message},
      {"body",
       JsonObject{}}}.text());
  // A client drops a response to no request of its own, and its user would learn nothing.
  if (request == 0) show(Output::Error, "error: a message from the editor was skipped: " + message + "\n");
}

void DapSession::sendEvent(std::string_view name, const Json& body) {
  DapChannel::send(
      JsonObject{{"seq", ++lastSent_}, {"type", "event"}, {"event", name}, {"body", body}}.text());
}

// The life of the run.

Json DapSession::initialize(Arguments arguments) {
  const std::string pathFormat = arguments.text("pathFormat").value_or("path");
  if (pathFormat != "path" && pathFormat != "uri")
    throw DebugError(R"("pathFormat" must be "path" or "uri")");
  paths_.useUris(pathFormat == "uri");
  firstLine_ = arguments.truth("linesStartAt1").value_or(true) ? 1 : 0;
  firstColumn_ = arguments.truth("columnsStartAt1").value_or(true) ? 1 : 0;
  return JsonObject{{"supportsConfigurationDoneRequest", true},
                    {"supportsConditionalBreakpoints", true},
                    {"supportsHitConditionalBreakpoints", true},
                    {"supportsLogPoints", true},
                    {"supportsBreakpointLocationsRequest", true},
                    {"supportsCompletionsRequest", true},
                    {"supportsFunctionBreakpoints", true},
                    {"supportsEvaluateForHovers", true},
                    {"supportsClipboardContext", true},
                    {"supportsExceptionInfoRequest", true},
                    {"supportsDelayedStackTraceLoading", true},
                    {"supportsTerminateRequest", true},
                    {"exceptionBreakpointFilters", abortFilters()}};
}

Json DapSession::launch(Arguments arguments) {
  if (launch_) throw DebugError("a session has one launch; start another `cvm dap`");
  isDebugging_ = !arguments.truth("noDebug").value_or(false);
  launch_ = launchOf(arguments, paths_);
  launch_->stopsOnEntry = launch_->stopsOnEntry && isDebugging_;
  return JsonObject{};
}

Json DapSession::configurationDone(Arguments /*arguments*/) {
  isConfigured_ = true;
  return JsonObject{};
}

Json DapSession::terminate(Arguments /*arguments*/) {
  wish_ = Wish::End;
  return JsonObject{};
}

Json DapSession::disconnect(Arguments arguments) {
  isOver_ = true;
  return terminate(arguments);
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): it is a row of the table.
Json DapSession::threads(Arguments /*arguments*/) {
  return JsonObject{{"threads", Json::array(std::array{JsonObject{{"id", kThread}, {"name", "main"}}})}};
}

Json DapSession::pause(Arguments /*arguments*/) {
  if (stopped_ == nullptr && wish_ == Wish::None) wish_ = Wish::Pause;
  return JsonObject{};
}

template <Resumption::Kind kKind>
Json DapSession::resume(Arguments /*arguments*/) {
  stopped();
  resumption_ = {kKind};
  return kKind == Resumption::Kind::Continue ? JsonObject{{"allThreadsContinued", true}} : JsonObject{};
}

}  // namespace cvm
