// How often each line of the code under test has run, and the files in which `flow test` reports that.
#pragma once

#include "vm/statement_counts.h"

namespace cvm {

struct Program;

class Coverage {
 public:
  /// Adds the lines on which a program has statements, unless its file has been added.
  void add(const Program& program, const StatementCounts& counts);
  /// Sums the counts. All paths to one file become one, from the working directory.
  void merge(const Coverage& other);

  /// As in "87.5%".
  std::string percentage() const;
  std::string toLcov() const;
  std::string toJson() const;

 private:
  std::map<std::string, StatementCounts::Lines> files_;
};

}  // namespace cvm
