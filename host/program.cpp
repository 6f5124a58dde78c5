// The order of a program's imports.
#include "host/program.h"

#include <unordered_set>

namespace cvm {

std::vector<Program*> dependenciesOf(const Program& program) {
  if (program.imports.empty()) return {};
  struct Visit {
    const Program* importer;
    size_t next;
  };
  std::vector<Program*> ordered;
  std::unordered_set<const Program*> seen{&program};
  for (std::vector<Visit> stack{{&program, 0}};;) {
    Visit& visit = stack.back();
    if (visit.next < visit.importer->imports.size()) {
      const Program* imported = visit.importer->imports[visit.next++].program;
      if (seen.insert(imported).second) stack.push_back({imported, 0});
      continue;
    }
    stack.pop_back();
    if (stack.empty()) return ordered;
    ordered.push_back(stack.back().importer->imports[stack.back().next - 1].program);
  }
}

}  // namespace cvm
