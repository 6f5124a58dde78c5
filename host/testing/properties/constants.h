// The literals of the programs under test. Bugs gather at the values that code compares with, and a blind
// draw would hardly ever hit one.
//
// They are read from the syntax, so that a seed gives the same arguments however the code is compiled.
#pragma once

#include <gmpxx.h>

#include <set>
#include <string>

namespace cvm {

struct ProgramNode;

struct Constants {
  /// Every number is held as a multiple of ten to the minus this, which is the finest that any type has.
  static constexpr unsigned kScale = 24;

  void addFrom(const ProgramNode& program);

  std::set<mpz_class> numbers;
  std::set<uint64_t> addresses;
  std::set<std::string> strings;
  std::set<std::string> identifiers;  // Of paths.
};

}  // namespace cvm
