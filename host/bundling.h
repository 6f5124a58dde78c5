// Between programs and the bundles that .cbc files hold.
#pragma once

#include "host/environment.h"
#include "vm/bytecode/bundle.h"

namespace cvm {

/// By its name or its first bytes.
bool isBytecodeFile(std::string_view path, std::string_view content);
/// Throws FileError if the content is truncated, damaged or something else.
Bundle readBytecodeFile(const std::string& path, std::string_view content);

/// A program that has no errors, with all that it imports and that is not deployed.
Bundle bundleProgram(Compiler& compiler, Program& program);

/// The program of a bundle. It is compiled again from its sources, and so may have errors, if the bundle is
/// of another format version or a deployed contract that it imports has changed.
Program& unbundleProgram(Compiler& compiler, Environment& environment, const Bundle& bundle);

}  // namespace cvm
