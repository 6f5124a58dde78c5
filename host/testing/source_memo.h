// What a job remembers of the files that its tests have read. A suite reads and deploys the same contracts in
// each of its files, and decoding and parsing them again would take a sixth of its time.
#pragma once

#include <map>

#include "host/ledger/contract_syntax.h"

namespace cvm {

class SourceMemo {
 public:
  /// The file's text as it is now, in the form that a String gives it. Throws FileError.
  const std::string& read(const std::string& path);
  /// Valid until the next call for this path.
  const ParsedSource& parse(const std::string& path, const std::string& text);

 private:
  struct File {
    std::string bytes;
    std::string text;
  };

  std::map<std::string, File> files_;
  std::map<std::string, std::unique_ptr<ParsedSource>> trees_;
};

}  // namespace cvm
