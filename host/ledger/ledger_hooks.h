// The decisions that a ledger leaves to whoever drives it. The defaults are those of libcvm. The commands
// override some to supply Flow's system contracts, and the test runner also controls time, blocks and
// addresses.
#pragma once

#include <optional>

#include "host/compiler.h"

namespace cvm {

class TestBackend;
struct DeployedName;

class LedgerHooks {
 public:
  virtual ~LedgerHooks() = default;

  /// The time of the next block, in seconds since 1970.
  virtual uint64_t now();
  /// If not, transactions gather in one block until `Ledger::sealBlock`.
  virtual bool sealsEachTransaction() const { return true; }

  /// New accounts take the unused addresses from here on, in order. The default leaves room for those that
  /// people pick by hand.
  virtual uint64_t firstCreatedAddress() const { return 0x1000; }
  /// Called inside the run that creates the account, before its event.
  virtual void accountCreated(uint64_t /*address*/, uint64_t /*payer*/) {}
  /// Called inside the run that an account signs, before its transaction starts.
  virtual void accountSigns(uint64_t /*address*/) {}
  /// The account's FLOW, as a raw `UFix64`. Called inside a run, so it may read records and run Cadence code.
  virtual uint64_t balanceOf(uint64_t /*address*/) { return 0; }

  /// Asked before any search for an import; no answer leaves the import to that search.
  virtual std::optional<Importer::Result> findImport(const ImportDecl& /*declaration*/,
                                                     std::string_view /*name*/, const Program& /*importer*/) {
    return std::nullopt;
  }
  /// A contract is needed that is not deployed, and this is the chance to add it. If `Ledger::isRunning`,
  /// the addition becomes part of that run, and is undone with it; if not, do it in a run of its own.
  virtual void supplyContract(uint64_t /*address*/, std::string_view /*name*/) {}
  /// Between runs, the program that `supplyContract` would add inside one. So code can be checked against a
  /// contract, and the ledger still changes only when a transaction commits.
  virtual Program* foreseeContract(const DeployedName& /*name*/) { return nullptr; }
  /// The user is about to deploy this, so it must not be supplied.
  virtual void willDeploy(const DeployedName& /*name*/) {}
  /// Whether the code that is running is the hooks' own, whose events are no part of any report.
  virtual bool isSupplying() const { return false; }
  /// What messages call the source of a deployed contract; empty for its identifier.
  virtual std::string sourcePath(const DeployedName& /*name*/, std::string_view /*code*/) { return {}; }

  /// What the `Test` contract acts on.
  virtual TestBackend* testBackend() { return nullptr; }
};

}  // namespace cvm
