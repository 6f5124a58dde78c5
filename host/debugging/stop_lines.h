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

// A transaction is compiled as one function, so only its syntax tells where these begin.
inline constexpr std::string_view kPreparePhase = "prepare";
inline constexpr std::string_view kExecutePhase = "execute";

/// The one in which this is the first place where a run stops. Empty if there is none.
std::string_view phaseOpeningAt(const SourceFile& file, uint32_t line, uint32_t column);

}  // namespace cvm
