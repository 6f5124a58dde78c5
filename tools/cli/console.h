// Standard output, standard error and Ctrl-C. Results go to the first and messages to the second, in order.
#pragma once

#include <atomic>
#include <functional>

#include "host/report.h"
#include "tools/cli/command_line.h"

namespace cvm {

/// Makes a closed pipe and a file that grows too large fail the write, so that they can be reported.
void treatOutputSignalsAsErrors();

/// From now on the first Ctrl-C only sets this flag. A second ends the process.
const std::atomic<bool>* catchInterrupt();
/// Undoes that, and tells whether there has been one.
bool releaseInterrupt();

// These write to standard output, and throw FileError if they cannot.
void print(std::string_view text);
void printLine(std::string_view line);
/// For a line with text from a program or a file in it, which must not reach a terminal as control codes.
void printUserLine(std::string_view line);
/// The same for JSON, which gets a line end.
void printJson(std::string_view json);
void finishOutput();

/// Does `output`, which reports on a run or writes its files. Once a transaction is committed, a failing
/// status would make a script send it again. So a failure is then only a warning, which says that the commit
/// stands.
void finishRun(bool isCommitted, const std::function<void()>& output);

/// On standard error, after all that has been printed.
void showMessage(std::string_view text);

/// On standard error, in colour if that is a terminal.
void showDiagnostics(const std::vector<Diagnostic>& diagnostics);

/// Does not depend on standard output.
void showWarning(std::string code, std::string message);

/// Shows a whole report, as JSON or for people, and gives the status that goes with it.
ExitStatus showReport(const Report& report, bool asJson);

/// Shows why a command could not do its work at all.
void showFatal(const Diagnostic& problem, bool asJson);

}  // namespace cvm
