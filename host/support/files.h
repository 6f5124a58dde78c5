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

/// Others see the old content or the new, never a part, and the file keeps its permissions. A symbolic link
/// is followed, and a device or a pipe is written in place.
void replaceFile(const std::string& path, std::string_view content);
/// As atomically, but for a path that the user did not choose: it makes the folders, and replaces whatever
/// has that name, even a link.
void placeFile(const std::string& path, std::string_view content);
/// Throws what `replaceFile` would, as far as that can be told without writing.
void requireWritable(const std::string& path);

/// Whether both paths lead to one existing file.
bool isSameFile(const std::string& first, const std::string& second);

/// "name" for "dir/name.cdc".
std::string_view stemOf(std::string_view path);

}  // namespace cvm
