// Standard output, standard error and Ctrl-C. Results go to the first and messages to the second, in order.
#pragma once

#include <atomic>

#include "host/report.h"
#include "tools/cli/command_line.h"

namespace cvm {

/// Makes a closed pipe and a file that grows too large fail the write, so that they can be reported.
void treatOutputSignalsAsErrors();

/// From now on the first Ctrl-C only sets this flag. A second ends the process.
const std::atomic<bool>* catchInterrupt();
/// Undoes that, and tells whether there has been one.
bool releaseInterrupt();

// These three write to standard output, and throw FileError if they cannot.
void print(std::string_view text);
void printLine(std::string_view line);
void finishOutput();

/// On standard error, after all that has been printed.
void showMessage(std::string_view text);

/// On standard error, in colour if that is a terminal.
void showDiagnostics(const std::vector<Diagnostic>& diagnostics);

/// Shows a whole report, as JSON or for people, and gives the status that goes with it.
ExitStatus showReport(const Report& report, bool asJson);

/// Shows why a command could not do its work at all.
void showFatal(const Diagnostic& problem, bool asJson);

}  // namespace cvm
