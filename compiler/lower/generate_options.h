// The choices that shape a module's code.
#pragma once

namespace cvm {

struct GenerateOptions {
  bool optimize = true;
  /// No program will import this one, so its own composites are all that implement its interfaces.
  bool isClosed = false;
  /// The host will call nothing by name but `main` or the transaction. It must be closed too.
  bool hasOneEntry = false;
  /// Each statement and condition begins with a `CountStatement`.
  bool countsStatements = false;
  /// Each function and each arm of a decision (syntax/decisions.h) begins with a `CountBranch`.
  bool countsBranches = false;
  /// There is a `Pause` wherever a debugger may stop, and the table of locals is exact. It excludes
  /// `optimize`.
  bool isDebugged = false;
};

}  // namespace cvm
