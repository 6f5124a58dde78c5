// Lists bytecode for people, beside the source lines that it came from.
#pragma once

#include "vm/bytecode/module.h"

namespace cvm {

/// The module need not have been verified or linked: what an index fails to name is shown as `?`.
/// The text holds whatever characters the module does, so make it printable before it goes to a terminal.
std::string disassemble(const Module& module);

/// The source line of a position, as that listing shows it.
std::string listSourceLine(const Module& module, const CodePosition& position);

}  // namespace cvm
