// count_steps FILE [ARG...] runs a script, and prints each block that ran: how often, then its operations.
#include <cinttypes>
#include <cstdio>

#include "host/engine.h"
#include "vm/machine_state.h"
#include "vm/step_listing.h"

int main(int count, char** words) {
  if (count < 2) return 2;
  cvm::Engine engine({});
  engine.machine().countInstructions(true);
  const cvm::Report report = engine.run(engine.open(words[1]), {.literals = {words + 2, words + count}});
  for (const auto& [entry, routine] : engine.machine().state().routinesByCode) {
    for (size_t index = 0; index < routine->steps.size(); ++index) {
      const cvm::Operation& operation = routine->operations[index];
      if (operation.kind == cvm::StepKind::CountInstructions) {
        std::printf("\n%" PRIu64, routine->steps[index].word);
      } else if (index != 0) {
        std::printf(" %s", cvm::nameOf(operation).c_str());
      }
    }
  }
  return report.failure || !report.diagnostics.empty() ? 1 : 0;
}
