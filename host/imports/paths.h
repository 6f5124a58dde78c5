// Paths of files, kept as short and as relative as the user wrote them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cvm {

/// Empty for a path with no folder in it, which means the working directory.
std::string folderOf(std::string_view path);

/// `path` as seen from `folder`. A `..` is folded away only where that leads to the same place.
std::string joinPath(std::string_view folder, std::string_view path);

bool isRegularFile(const std::string& path);
bool isFolder(const std::string& path);

/// The one spelling that all paths of an existing file share.
std::string canonicalPath(const std::string& path);

/// The files of this name in `folder` and in each folder above it, nearest first.
std::vector<std::string> findUpwards(std::string_view folder, std::string_view name);

}  // namespace cvm
