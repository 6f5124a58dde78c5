// Where downloads that belong to no project are kept, and the search for a system contract's source.
#pragma once

#include <string>
#include <string_view>

#include "host/environment.h"

namespace cvm {

/// `$XDG_CACHE_HOME/cvm`, or else `$HOME/.cache/cvm`; empty if neither variable helps.
std::string defaultCacheFolder();

/// Where a system contract is, or will be, in a cache.
std::string cachedSystemPath(std::string_view cacheFolder, std::string_view name);

/// The source in an import folder or else in the cache; empty if there is none.
std::string findSystemSource(std::string_view name, const EnvironmentOptions& options);

}  // namespace cvm
