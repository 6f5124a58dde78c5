// How often statements have run, for code that was compiled to count them.
#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace cvm {

/// Steps point straight at the counts, so none may be erased while a machine uses them.
struct StatementCounts {
  using Lines = std::map<uint32_t, uint64_t>;

  std::map<std::string, Lines> byPath;
};

}  // namespace cvm
