// The .cbc file: a program's module with those compiled in with it, and the sources to make them again.
// docs/bytecode.md gives the format.
#pragma once

#include <memory>

#include "vm/bytecode/module.h"

namespace cvm {

/// Changes whenever the code section of an older file would be misread.
constexpr uint32_t kFormatVersion = 2;

/// All but `module` is in the section whose encoding never changes.
struct BundleUnit {
  /// What an import declaration led to: an earlier unit, or a deployed contract.
  struct Binding {
    std::string spelling;
    std::string location;
  };

  std::string location;
  SourceText source;
  bool relaxedAccess = false;
  bool optimized = true;
  std::vector<Binding> imports;
  std::shared_ptr<const Module> module;  // Null in a file of another format version. Not yet verified.
};

/// Never empty. Each unit follows those that it imports, so the program itself is last.
using Bundle = std::vector<BundleUnit>;

/// Whether the bytes open as a .cbc file does, which no source text can.
bool looksLikeBundle(std::string_view bytes);

/// Equal bundles give equal bytes.
std::string writeBundle(const Bundle& bundle);

/// Throws LoadError if the bytes are truncated, damaged or something else.
Bundle readBundle(std::string_view bytes);

/// Makes the checksum match the rest again, so that tests can reach what lies behind it.
void repairChecksum(std::string& bytes);

/// The XXH3 hash by which `Import::sourceHash` knows a text.
uint64_t hashText(std::string_view text);

}  // namespace cvm
