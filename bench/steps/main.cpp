// count_steps FILE [ARG...] runs a script, and prints each block that ran: how often, then its handlers.
#include <cinttypes>
#include <cstdio>

#include "host/engine.h"
#include "vm/interpreter/probes.h"

int main(int count, char** words) {
  if (count < 2) return 2;
  cvm::Engine engine({});
  engine.machine().countInstructions(true);
  const cvm::Report report = engine.run(engine.open(words[1]), {.literals = {words + 2, words + count}});
  for (const auto& [entry, routine] : engine.machine().state().routinesByCode) {
    for (const cvm::Step& step : routine->steps) {
      if (step.handler == cvm::handlerOf<cvm::op::CountInstructions>()) {
        std::printf("\n%" PRIu64, step.word);
      } else if (&step != entry) {
        std::printf(" %" PRIxPTR, reinterpret_cast<uintptr_t>(step.handler));
      }
    }
  }
  return report.failure || !report.diagnostics.empty() ? 1 : 0;
}
