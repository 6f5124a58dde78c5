// What to tell someone whose import needs a contract that has not been downloaded.
#pragma once

#include <string>
#include <string_view>

namespace cvm {

inline std::string missingSystemContract(std::string_view name) {
  return "the system contract " + std::string(name) +
         " is missing; run `cvm deps install`, or name a folder that holds " + std::string(name) +
         ".cdc with -I";
}

inline std::string missingDependency(std::string_view name) {
  return "the dependency " + std::string(name) + " is missing; run `cvm deps install`";
}

}  // namespace cvm
