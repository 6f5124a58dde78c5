// Times the parts of the compiler and the machine. `--benchmark_filter=REGEX` picks some.
#include <benchmark/benchmark.h>

#include "bench/micro/benchmarks.h"

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  cvm::registerCompilation();
  cvm::registerExecution();
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
