// Makes the `EVM` contract usable without an EVM. Its functions call `InternalEVM`, which only Flow's own
// nodes declare. Those calls that need no EVM are led to members that are added to the contract, and each
// function that makes any other call panics instead.
#pragma once

#include <string>

#include "host/ledger/deployed_name.h"

namespace cvm {

/// The code of any other contract than the service account's `EVM` stays as it is. Every line keeps its
/// number.
std::string adaptedToNoEvm(const DeployedName& name, const std::string& path, std::string code);

}  // namespace cvm
