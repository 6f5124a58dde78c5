// A module as the code section of a .cbc file holds it. docs/bytecode.md gives the format.
#pragma once

#include "vm/bytecode/archive.h"

namespace cvm {

// The first source, the location and the options are those of the unit, and are not in this section.
void writeModule(ArchiveWriter& out, const Module& module);
/// Throws LoadError.
void readModule(ArchiveReader& in, Module& module);

}  // namespace cvm
