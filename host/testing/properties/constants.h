// The literals of the programs under test. Bugs gather at the values that code compares with, and a blind
// draw would hardly ever hit one.
//
// They are read from the syntax, so that a seed gives the same arguments however the code is compiled.
#pragma once

#include <gmpxx.h>

#include <set>
#include <string>

#include "compiler/diagnostics/source.h"

namespace cvm {

struct ProgramNode;

struct Constants {
  /// Every number is held as a multiple of ten to the minus this, which is the finest that any type has.
  static constexpr unsigned kScale = 24;

  /// One of `numbers` as a count of which `unit` makes one, rounded towards zero.
  static mpz_class inUnits(const mpz_class& number, const mpz_class& unit);

  /// Those that begin within `range`.
  void addFrom(const ProgramNode& program, SourceRange range = {0, UINT32_MAX});

  std::set<mpz_class> numbers;
  std::set<uint64_t> addresses;
  std::set<std::string> strings;
  std::set<std::string> identifiers;  // Of paths.
  std::set<std::string> leads;        // Strings that may be code, or the name of a file of it.
};

}  // namespace cvm
