// Gives the ledger of `cvm run`, `deploy`, `repl` and `cdcc` the system contracts of Flow's emulator.
//
// Checking a program only foresees them. They are deployed inside the first run that links them, so they
// are kept if that is a transaction that commits, and a script or a failure leaves the ledger as it was.
#pragma once

#include <memory>

#include "host/ledger/ledger_hooks.h"

namespace cvm {

class Engine;
class Ledger;

/// For `EnvironmentOptions::makeHooks`.
std::unique_ptr<LedgerHooks> makeEmulatorHooks(Engine& engine, Ledger& ledger);

}  // namespace cvm
