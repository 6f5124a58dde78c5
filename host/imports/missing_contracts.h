// What to tell someone whose import needs a contract that has not been downloaded.
#pragma once

#include <string>
#include <string_view>

#include "host/imports/system_table.h"

namespace cvm {

constexpr std::string_view kAdviceToInstall = "run `cvm deps install`";

inline std::string missingSystemContract(const SystemContract& contract) {
  const std::string name(contract.name);
  const bool isDownloaded = contract.rank != SystemContract::Rank::Absent;
  return "the system contract " + name + " is missing; " +
         (isDownloaded ? std::string(kAdviceToInstall) + ", or " : "") + "name a folder that holds " + name +
         ".cdc with -I";
}

inline std::string missingDependency(std::string_view name) {
  return "the dependency " + std::string(name) + " is missing; " + std::string(kAdviceToInstall);
}

}  // namespace cvm
