#include "host/imports/system_cache.h"

#include <cstdlib>

#include "host/imports/paths.h"

namespace cvm {
namespace {

/// Named for the release whose contracts are pinned, so that two versions of cvm can share a cache.
constexpr std::string_view kSystemFolder = "/system/flow-cli-2.17.3/";

}  // namespace

std::string defaultCacheFolder() {
  // The XDG specification has a relative path ignored.
  const char* cache = std::getenv("XDG_CACHE_HOME");
  if (cache != nullptr && *cache == '/') return std::string(cache) + "/cvm";
  const char* home = std::getenv("HOME");
  return home != nullptr && *home != '\0' ? std::string(home) + "/.cache/cvm" : "";
}

std::string cachedSystemPath(std::string_view cacheFolder, std::string_view name) {
  return std::string(cacheFolder).append(kSystemFolder).append(name).append(".cdc");
}

std::string findSystemSource(std::string_view name, const EnvironmentOptions& options) {
  for (const std::string& folder : options.importFolders) {
    if (std::string path = joinPath(folder, std::string(name) + ".cdc"); isRegularFile(path)) return path;
  }
  std::string cached = cachedSystemPath(options.cacheFolder, name);
  return !options.cacheFolder.empty() && isRegularFile(cached) ? cached : "";
}

}  // namespace cvm
