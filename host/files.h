// Reads and replaces whole files, with errors that name the file and the cause.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace cvm {

/// A file cannot be read, written or loaded. The tools show the message and exit with status 2.
struct FileError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Refuses a file of more than 1 GiB, so that an endless one such as /dev/zero cannot fill memory.
std::string readFile(const std::string& path);
std::string readStandardInput();

/// Others see the old content or the new, never a part. A device or a pipe is written in place.
void replaceFile(const std::string& path, std::string_view content);

/// Whether both paths lead to one existing file.
bool isSameFile(const std::string& first, const std::string& second);

/// "name" for "dir/name.cdc".
std::string_view stemOf(std::string_view path);

}  // namespace cvm
