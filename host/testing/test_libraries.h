// The programs that only a test can import: `Test` and `BlockchainHelpers`.
#pragma once

#include <string_view>
#include <vector>

#include "compiler/diagnostics/diagnostic.h"

namespace cvm {

/// Empty if there is none of this name.
std::string_view testLibraryText(std::string_view name);

/// Suggests the import where a name that is not declared is one of theirs.
std::vector<Diagnostic> withAdviceOnTestLibraries(std::vector<Diagnostic> problems);

}  // namespace cvm
