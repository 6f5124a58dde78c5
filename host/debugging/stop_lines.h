// Where a breakpoint can stand. It is worked out from the syntax alone, since the user sets breakpoints long
// before a test reads a transaction or deploys a contract.
#pragma once

#include <cstdint>
#include <set>

#include "host/debugging/source_files.h"

namespace cvm {

/// The lines that will have a `Pause` (compiler/lower/). Throws DebugError if the text does not parse.
std::set<uint32_t> stopLinesOf(const SourceFile& file);
/// The first of them from `line` on. Throws DebugError if there is none.
uint32_t stopLineFrom(const SourceFile& file, uint64_t line);

}  // namespace cvm
