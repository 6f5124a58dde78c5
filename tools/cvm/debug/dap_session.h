// One session of the Debug Adapter Protocol.
//
// There is one thread. Requests are served in three places, and by the same table: before and after the run,
// while it is stopped, and at the polls that it makes as it goes. So a request never meets a run in the
// middle of a step.
#pragma once

#include "host/debugging/launch.h"
#include "host/support/json_writer.h"
#include "tools/cvm/debug/dap_arguments.h"
#include "tools/cvm/debug/dap_channel.h"
#include "tools/cvm/debug/dap_paths.h"

namespace cvm {

class DapSession final : private DebugFront {
 public:
  /// Returns when the client disconnects, or closes the input.
  void serve();

 private:
  struct Request;
  using Arguments = const DapArguments&;

  Resumption stop(StoppedRun& run, const StopCause& cause) override;
  Wish poll() override;
  void show(Output kind, std::string_view text) override;

  // dap_session.cpp: messages, and the life of the run.
  /// False if there was none.
  bool serveOne(DapChannel::Waiting waiting);
  void dispatch(const std::string& content);
  void respond(uint64_t request, std::string_view command, const Json& body);
  void refuse(uint64_t request, std::string_view command, std::string_view reason);
  void sendEvent(std::string_view name, const Json& body);
  void run();

  Json initialize(Arguments arguments);
  Json launch(Arguments arguments);
  Json configurationDone(Arguments arguments);
  Json terminate(Arguments arguments);
  Json disconnect(Arguments arguments);
  Json threads(Arguments arguments);
  Json pause(Arguments arguments);
  template <Resumption::Kind kKind>
  Json resume(Arguments arguments);

  // dap_breakpoints.cpp
  Json setBreakpoints(Arguments arguments);
  Json breakpointLocations(Arguments arguments);
  Json setFunctionBreakpoints(Arguments arguments);
  Json setExceptionBreakpoints(Arguments arguments);
  static Json abortFilters();

  // dap_inspection.cpp
  Json stackTrace(Arguments arguments);
  Json scopes(Arguments arguments);
  Json variables(Arguments arguments);
  Json evaluate(Arguments arguments);
  Json completions(Arguments arguments);
  Json exceptionInfo(Arguments arguments);
  Json source(Arguments arguments);
  StoppedRun& stopped() const;
  const SourceFile& fileIn(Arguments source);
  Json sourceFor(const SourceFile& file) const;
  uint64_t lineFromClient(uint64_t line) const {
    return std::min<uint64_t>(line, UINT32_MAX) + 1 - firstLine_;
  }
  uint32_t lineForClient(uint32_t line) const { return line - 1 + firstLine_; }

  static constexpr int kThread = 1;

  DapChannel channel_;
  uint64_t lastSent_ = 0;
  // What the client calls the first line and the first column.
  uint32_t firstLine_ = 1;
  uint32_t firstColumn_ = 1;
  DapPaths paths_;

  SourceFiles files_;
  Breakpoints breakpoints_;
  std::optional<Launch> launch_;
  bool isDebugging_ = true;
  bool isConfigured_ = false;
  bool isOver_ = false;
  Wish wish_ = Wish::None;

  // While the run is stopped.
  StoppedRun* stopped_ = nullptr;
  const StopCause* cause_ = nullptr;
  std::optional<Resumption> resumption_;
};

}  // namespace cvm
