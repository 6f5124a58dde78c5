// The groups of micro-benchmarks. Each function registers one group with Google Benchmark.
#pragma once

namespace cvm {

/// Lexing, parsing, checking, compiling and loading, in lines a second.
void registerCompilation();
/// Arithmetic, calls, containers, strings and big integers, in operations a second.
void registerExecution();

}  // namespace cvm
