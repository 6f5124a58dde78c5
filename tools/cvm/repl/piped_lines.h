// Standard input as lines, each given as soon as it has arrived.
#pragma once

#include <string>

namespace cvm {

class PipedLines {
 public:
  /// False at the end. Throws FileError.
  bool next(std::string& line);

 private:
  /// False at the end.
  bool readMore();
  void decodeUtf16();

  std::string buffer_;
  size_t start_ = 0;  // Of the next line.
  bool isAtStart_ = true;
  bool followsCarriageReturn_ = false;
};

}  // namespace cvm
