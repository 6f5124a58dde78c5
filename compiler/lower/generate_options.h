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
};

}  // namespace cvm
