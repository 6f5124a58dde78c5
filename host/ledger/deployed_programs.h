// The deployed contracts as programs: each is compiled when first needed, and again only once its code or
// that of an import has changed.
//
// A machine cannot unlink a type. So when code that it may have linked changes, by an update, an undone
// deployment, a restored snapshot or another process, the machine is stale and the ledger replaces it.
#pragma once

#include <map>
#include <set>

#include "host/engine.h"
#include "host/ledger/deployed_name.h"
#include "host/ledger/working_set.h"

namespace cvm {

class Ledger;

class DeployedPrograms final : public StoredTypes {
 public:
  DeployedPrograms(Engine& engine, Ledger& ledger) : engine_(engine), ledger_(ledger) {}

  /// Null if there is no such contract; otherwise it may have errors.
  Program* find(std::string_view id);
  /// Checks code as if it were deployed under this name.
  Program& check(const DeployedName& name, std::string_view code);
  /// Those that have been found, and have not changed since.
  std::vector<const Program*> known() const;
  /// The accounts that have a contract of this name.
  std::vector<uint64_t> addressesOf(std::string_view contract);

  /// Replaces a contract's code; empty code removes it. A contract that was there stays as it was for the
  /// rest of the run.
  void setCode(const DeployedName& name, std::string_view code);
  /// Whether this run has updated or removed the contract.
  bool isRetired(const DeployedName& name) const { return retired_.contains(name.id()); }
  void endRun() noexcept;

  /// Drops the programs whose code is no longer that of a ledger with this stamp. Only between runs.
  void synchronize(uint64_t codeStamp);
  /// Makes sure that `program`, which is about to be linked, is dropped unless it gets deployed.
  void watch(const DeployedName& name, std::string_view code, Program& program);
  bool isMachineStale() const { return isMachineStale_; }
  void forgetMachine() noexcept;

  /// A type of any linked program or deployed contract, or null.
  const Type* loadType(std::string_view id) override;

 private:
  struct Code {
    std::string text;    // Empty if there is no such contract.
    bool relaxedAccess;  // As when it was deployed, so that it does not depend on the flags of its users.

    bool operator==(const Code&) const = default;
  };
  struct Entry {
    Code code;
    Program* program;
    /// The value of `codeChanges_` when it was found; nothing if it has only been watched.
    std::optional<uint64_t> foundAt;
  };
  /// What this ledger has itself done to code since `entries_` agreed with it.
  struct OwnChanges {
    std::set<std::string> names;
    std::optional<uint64_t> stamp;  // Of the ledger, if all of them are committed.
  };

  Code codeToRun(const DeployedName& name);
  Program& check(const DeployedName& name, std::string_view code, bool relaxedAccess);
  /// Otherwise a change to other code may have broken it, or mended it.
  bool isCurrent(const Entry& entry) const;
  /// The entries whose code may not be that of a ledger with this stamp.
  std::vector<std::string> suspects(uint64_t codeStamp) const;

  Engine& engine_;
  Ledger& ledger_;
  std::map<std::string, Entry, std::less<>> entries_;
  std::map<std::string, Code, std::less<>> retired_;  // The code as it was when the run began.
  std::optional<uint64_t> codeStamp_;                 // Of the ledger that `entries_` agree with.
  OwnChanges ownChanges_;
  uint64_t codeChanges_ = 0;
  bool isMachineStale_ = false;
};

}  // namespace cvm
