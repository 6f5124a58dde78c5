#include "host/imports/paths.h"

#include <filesystem>

namespace cvm {

namespace fs = std::filesystem;

std::string folderOf(std::string_view path) { return fs::path(path).parent_path(); }

std::string joinPath(std::string_view folder, std::string_view path) {
  const fs::path joined = fs::path(folder) / path;
  const fs::path shortened = joined.lexically_normal();
  std::error_code error;
  return !fs::exists(joined, error) || fs::equivalent(joined, shortened, error) ? shortened : joined;
}

bool isRegularFile(const std::string& path) {
  std::error_code error;
  return path.find('\0') == std::string::npos && fs::is_regular_file(path, error);
}

bool isFolder(const std::string& path) {
  std::error_code error;
  return fs::is_directory(path, error);
}

std::string canonicalPath(const std::string& path) {
  std::error_code error;
  const fs::path canonical = fs::canonical(path, error);
  return error ? path : canonical.string();
}

std::vector<std::string> findUpwards(std::string_view folder, std::string_view name) {
  std::vector<std::string> found;
  const fs::path canonical = canonicalPath(folder.empty() ? "." : std::string(folder));
  if (!canonical.is_absolute()) return found;
  fs::path upwards;
  for (fs::path level = canonical;; level = level.parent_path(), upwards /= "..") {
    if (isRegularFile(level / name)) found.push_back(joinPath(folder, (upwards / name).string()));
    if (!level.has_relative_path()) return found;
  }
}

}  // namespace cvm
