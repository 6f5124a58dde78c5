// The files that a command is told to write. They are checked before it does anything, so that no run is
// wasted, no transaction commits for a report that cannot be kept, and a slip such as `--junit *_test.cdc`,
// where the shell hands the flag a source, costs no work.
#pragma once

#include <string>
#include <vector>

namespace cvm {

class OutputFiles {
 public:
  /// Adds a file that the command reads, before any is claimed. An empty path is none.
  void protect(const std::string& input);

  /// Throws FileError if `path` cannot be written, is another output or an input, or holds a Cadence source,
  /// a flow.json or a ledger.
  void claim(const std::string& path);

 private:
  std::vector<std::string> inputs_;
  std::vector<std::string> outputs_;
};

}  // namespace cvm
