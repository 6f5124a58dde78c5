// The programs of host/testing/cadence, which are part of the binary. Each is compiled when first needed.
#pragma once

#include "host/compiler.h"

namespace cvm {

enum class Embedded : uint8_t { Test, BlockchainHelpers, Accounts, Vaults, Fees, Scheduler, Beacon };

Program& checkEmbedded(Compiler& compiler, Embedded which);

/// Whether a path in a message is that of one of them.
bool isEmbeddedPath(std::string_view path);

}  // namespace cvm
