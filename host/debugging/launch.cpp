#include "host/debugging/launch.h"

#include "compiler/diagnostics/render.h"
#include "host/debugging/debugger.h"
#include "host/imports/flow_project.h"
#include "host/imports/paths.h"
#include "host/support/files.h"

namespace cvm {
namespace {

using Output = DebugFront::Output;

/// Contracts in a ledger have no paths, so the project's files must be known for one to be recognised.
void openProjectContracts(const Launch& launch, SourceFiles& files) {
  std::vector<std::string> paths = launch.options.engine.environment.projectPaths;
  if (paths.empty()) {
    paths = findUpwards(folderOf(launch.program), kProjectFileName);
    paths.resize(std::min<size_t>(paths.size(), 1));
  }
  try {
    for (const auto& [name, contract] : FlowProject::read(paths).contracts) {
      if (isRegularFile(contract.source)) files.open(contract.source);
    }
  } catch (const FileError&) {
    // If the run needs the file, it will say so.
  }
}

void showDiagnostics(DebugFront& front, const std::vector<Diagnostic>& diagnostics) {
  for (const Diagnostic& each : diagnostics) front.show(Output::Error, render(each, Colour::Off));
}

LaunchOutcome runProgram(const Launch& launch, Debugger& debugger, DebugFront& front) {
  Engine engine(debugger.adapt(launch.options.engine));
  Program& program = engine.open(launch.program);
  showDiagnostics(front, program.diagnostics);
  if (program.hasErrors) return LaunchOutcome::Failed;
  const Report report = engine.run(program, launch.invocation);
  if (report.failure && debugger.wasEnded()) return LaunchOutcome::Ended;
  if (report.failure) {
    showDiagnostics(front, {report.failure->diagnostic});
    if (!report.failure->stack.empty()) front.show(Output::Error, traceText(report.failure->stack));
    return LaunchOutcome::Failed;
  }
  if (report.result) front.show(Output::Result, printable(*report.result) + "\n");
  return LaunchOutcome::Succeeded;
}

LaunchOutcome runTests(const Launch& launch, Debugger& debugger, DebugFront& front) {
  TestOptions options = launch.options;
  options.engine = debugger.adapt(std::move(options.engine));
  const FileResult result = runTestFile(launch.program, options);
  if (debugger.wasEnded()) return LaunchOutcome::Ended;
  if (options.onlyName && result.tests.empty() && !result.error) {
    front.show(
        Output::Error,
        printable("error: " + launch.program + " has no test called `" + *options.onlyName + "`") + "\n");
    return LaunchOutcome::Unusable;
  }
  front.show(Output::Result, toText(result));
  const Tally tally({&result, 1});
  if (result.isUnreadable) return LaunchOutcome::Unusable;
  return tally.failed + tally.broken == 0 ? LaunchOutcome::Succeeded : LaunchOutcome::Failed;
}

}  // namespace

LaunchOutcome runLaunch(const Launch& launch, DebugFront& front, SourceFiles& files,
                        Breakpoints& breakpoints) {
  files.reload();
  if (!launch.options.engine.environment.statePath.empty()) openProjectContracts(launch, files);
  Debugger debugger(front, files, breakpoints, launch.stopsOnEntry);
  try {
    return launch.isOfTests() ? runTests(launch, debugger, front) : runProgram(launch, debugger, front);
  } catch (const FileError& error) {
    front.show(Output::Error, "error: " + printable(error.what()) + "\n");
    return LaunchOutcome::Unusable;
  }
}

}  // namespace cvm
