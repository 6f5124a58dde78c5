// Rewrites imports by name or path as imports from addresses. Deployed code must mean the same to every
// process that opens the ledger, whatever files that process can see.
#pragma once

#include <functional>
#include <optional>

#include "host/ledger/contract_syntax.h"
#include "host/ledger/deployed_name.h"

namespace cvm {

/// The contract that a declaration imports under `name`, which is empty if it lists none. If it has another
/// name, it is imported as the one that was asked for.
using ImportLocator = std::function<std::optional<DeployedName>(const ImportDecl&, std::string_view name)>;

/// Every line keeps its number. A declaration stays as it is unless `locate` knows all of its names.
std::string pinImports(const ParsedSource& parsed, const ImportLocator& locate);

}  // namespace cvm
