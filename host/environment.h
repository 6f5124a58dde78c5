// The world in which an engine's programs run: where imports come from, and the accounts.
#pragma once

#include "host/compiler.h"
#include "host/report.h"
#include "host/support/files.h"
#include "runtime/object.h"

namespace cvm {

class Engine;
class Host;
class Ledger;
class LedgerHooks;
class Store;

/// Told how many bytes have been done, of how many, while a state file is brought to the current format.
using MigrationObserver = std::function<void(uint64_t, uint64_t)>;

struct EnvironmentOptions {
  std::vector<std::string> importFolders;
  std::string statePath;         // Empty for a ledger in memory.
  std::optional<uint64_t> seed;  // Of `revertibleRandom`; without one, each process picks its own.
  std::shared_ptr<Store>
      store;  // If set, the ledger's records, which other engines on this thread may share.
  /// Whether imports are also sought by path, beside the importer and through flow.json.
  bool searchesNearby = true;
  /// If not empty, these files together are the one flow.json.
  std::vector<std::string> projectPaths;
  /// The network of flow.json that the ledger stands in for.
  std::string network = "emulator";
  /// Where `cvm deps install` keeps the system contracts; empty if that is not known.
  std::string cacheFolder;
  /// If set, makes the ledger's hooks, which is how a ledger comes by system contracts. Both arguments are
  /// under construction.
  std::function<std::unique_ptr<LedgerHooks>(Engine&, Ledger&)> makeHooks;
  /// If set, may give the source for an import's location, before any file is tried.
  std::function<std::optional<std::string>(const std::string&)> supplyImport;
  MigrationObserver onMigration;
  /// If not zero, the size of new pages, in place of the usual one. Small ones show faults sooner.
  size_t pageBytes = 0;
};

/// Ends a wait for another process. Inside a run, it becomes the abort `interrupted`.
struct InterruptedWait : FileError {
  using FileError::FileError;
};

/// Any of these may throw FileError, and those that are called during a run may throw Abort.
class Environment : public Importer {
 public:
  /// What the machine calls. It hands logs and events on to `Engine::log` and `Engine::emit`.
  virtual Host& host() = 0;
  /// For the layers above the engine, which deploy, list and test. The engine itself never looks inside.
  virtual Ledger& ledger() = 0;

  /// The contract that is deployed now under a name such as "A.0000000000000001.Token", or null.
  virtual Program* findDeployed(std::string_view name) = 0;

  /// What would supply a contract that `findDeployed` does not give; empty if nothing is known to.
  virtual std::string adviceOnMissing(std::string_view name) = 0;

  /// The deployed contract that an import from `location`, in the file at `importerPath`, means. Nothing if
  /// the ledger has none of that name; no program if it is not clear which of several is meant.
  virtual std::optional<Result> findDeployedFor(std::string_view contract, std::string_view location,
                                                const std::string& importerPath) = 0;

  /// Each run calls `begin`, then `commit` if it succeeded, and otherwise `rollback`, also after a `commit`
  /// that failed. Committing a script keeps nothing.
  virtual void begin(RunKind kind) = 0;
  virtual void commit() = 0;
  virtual void rollback() noexcept = 0;

  /// The argument of a transaction's `prepare` for an account.
  virtual Value signer(uint64_t address) = 0;

  /// Drops every Value, because the machine is about to be destroyed.
  virtual void releaseValues() noexcept = 0;
};

/// The ledger and the search for imports. `engine` is under construction, and must not be used yet. `options`
/// must outlive the result.
std::unique_ptr<Environment> openEnvironment(Engine& engine, const EnvironmentOptions& options);

}  // namespace cvm
