// How often statements have run and branches have been taken, for code that was compiled to count them.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <string>

namespace cvm {

/// Steps point straight at the counts, so none may be erased while a machine uses them.
struct StatementCounts {
  using Lines = std::map<uint32_t, uint64_t>;

  /// One of the ways on from a place in the source; compiler/syntax/decisions.h says which places those are.
  struct Arm {
    uint32_t line;
    uint32_t column;
    uint32_t number;

    auto operator<=>(const Arm&) const = default;
  };
  using Arms = std::map<Arm, uint64_t>;

  std::map<std::string, Lines> byPath;
  std::map<std::string, Arms> armsByPath;
};

}  // namespace cvm
