// The Cadence programs that are part of the binary. Each is compiled when first needed.
#pragma once

#include "host/compiler.h"

namespace cvm {

/// The text of a file of host/system/cadence, as in "vaults" or "setup/FlowFees"; empty if there is none.
std::string_view chainProgramText(std::string_view name);

/// How any program of the binary is compiled.
SourceUnit ownUnit(std::string_view name, std::string text, ProgramKind kind = ProgramKind::Script);

/// Whether a path in a message is that of such a program.
bool isOwnProgramPath(std::string_view path);

}  // namespace cvm
