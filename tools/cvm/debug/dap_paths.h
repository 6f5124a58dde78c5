// Paths as the client of `cvm dap` writes them.
//
// The debugger knows a file by its canonical path. An editor may know it through a symbolic link, or as a
// URI, and would open it a second time under another name.
#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace cvm {

class DapPaths {
 public:
  void useUris(bool areUris) { areUris_ = areUris; }

  /// The path for a path or a `file:` URI. Its spelling, and that of its folders, is remembered.
  std::string fromClient(const std::string& text);
  /// `canonical` by way of the nearest file or folder that the client has named.
  std::string toClient(const std::string& canonical) const;

 private:
  std::map<std::filesystem::path, std::filesystem::path> spellings_;  // By canonical path.
  bool areUris_ = false;
};

}  // namespace cvm
