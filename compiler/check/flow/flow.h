// The analyses that follow the order in which code runs: reachability, resources, references to them,
// initialisation of fields, and purity.
#pragma once

namespace cvm {

struct CheckedProgram;
class Diagnostics;

/// Runs once, after typing, and also on a program with type errors. Takes time near linear in its size.
void analyzeFlow(const CheckedProgram& program, Diagnostics& diagnostics);

}  // namespace cvm
