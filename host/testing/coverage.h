// How often each line, function and branch of the code under test has run, and the reports of that.
#pragma once

#include <vector>

#include "vm/statement_counts.h"

namespace cvm {

struct Program;

/// The counts of one file. Functions and decisions go by the place of their keys
/// (compiler/syntax/decisions.h).
struct FileCoverage {
  using Place = std::pair<uint32_t, uint32_t>;  // A line and a column.

  struct Function {
    std::string name;
    uint32_t line = 0;
    uint64_t calls = 0;
  };
  /// The line on which it is reported, which orders the reports, and its place.
  using Decision = std::pair<uint32_t, Place>;

  StatementCounts::Lines lines;
  std::map<Place, Function> functions;
  std::map<Decision, std::vector<uint64_t>> decisions;  // The count of each arm.
};

class Coverage {
 public:
  /// Adds all that a program was compiled to count, unless its file has been added.
  void add(const Program& program, const StatementCounts& counts);
  /// Sums the counts. All paths to one file become one, from the working directory.
  void merge(const Coverage& other);

  /// Of the lines, as in "87.5%".
  std::string percentage() const;
  /// A row for each file, for a terminal; empty unless branches were counted.
  std::string toTable() const;
  std::string toLcov() const;
  std::string toJson() const;

 private:
  std::map<std::string, FileCoverage> files_;
  bool hasBranches_ = false;
};

}  // namespace cvm
