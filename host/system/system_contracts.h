// Deploys Flow's system contracts as they come to be needed, and does for each what the bootstrap of Flow's
// emulator would: it sets parameters, hands over administrators and opens FLOW vaults.
//
// Deploying all of them first would take longer than most test files do. So a ledger asks for one when it
// misses it, checking that one asks for its imports, and the chain is never seen to be without them.
//
// Whether one is deployed is always read from the ledger, since an abort or a snapshot can undo it.
#pragma once

#include <map>
#include <set>

#include "host/imports/system_table.h"
#include "host/ledger/deployed_name.h"
#include "host/program.h"

namespace cvm {

class Engine;
class Ledger;
class Value;

class SystemContracts {
 public:
  /// What differs between the test chain and the ledger of the commands.
  class Setting {
   public:
    virtual ~Setting() = default;

    /// The path of a system contract's source, or empty.
    virtual std::string findSource(std::string_view name) = 0;
    /// Those that exist now, and so get a vault when FlowToken arrives.
    virtual std::vector<uint64_t> existingAccounts() = 0;
    /// Called in the run that has just deployed one.
    virtual void arrived(const SystemContract& /*contract*/) {}
  };

  /// Only keeps its arguments, so they may be under construction.
  SystemContracts(Engine& engine, Ledger& ledger, Network network, Setting& setting)
      : engine_(engine), ledger_(ledger), network_(network), setting_(setting) {}

  /// The program of a system contract, which may have errors; null for any other name, or without a source.
  Program* check(const DeployedName& name);
  /// Deploys the contract if it is one of them and has a source that works; otherwise `problemWith` can tell
  /// why not. Inside a run it becomes part of that run, and costs it no computation.
  void supply(const DeployedName& name);
  /// Whether that is going on.
  bool isSupplying() const { return !beingSupplied_.empty(); }
  /// Code can reach FLOW vaults through `FungibleToken` alone, so `FlowToken` follows it if it can.
  void supplyCompanions();

  bool isDeployed(std::string_view name);
  /// Whether this is the code of a system contract, rather than a project's update of it.
  bool wasSupplied(const DeployedName& name, std::string_view code) const;
  /// Empty unless it is a system contract that could not be supplied.
  std::string problemWith(const DeployedName& name) const;

  // These only inside a run.
  /// Gives an account a FLOW vault, if there is a FlowToken and it has never had one.
  void openVault(uint64_t address);
  /// The same as part of supplying, for an account that on Flow would have had its vault already.
  void supplyVault(uint64_t address);
  uint64_t balanceOf(uint64_t address);
  /// Calls a function of a file in host/system/cadence. Its first argument is the service account.
  Value call(std::string_view file, std::string_view function, std::initializer_list<Value> arguments = {});

 private:
  struct Code {
    std::string path;
    std::string text;
  };

  const SystemContract* contractAt(const DeployedName& name) const;
  DeployedName placeOf(const SystemContract& contract) const {
    return {contract.account.on(network_), contract.name};
  }
  /// Null if it has no source.
  const Code* codeOf(const SystemContract& contract);
  /// System contracts import one another at their own addresses, whatever a project says.
  std::string pinned(const std::string& path, std::string text) const;
  Program& checkOwn(std::string_view file);

  void install(const SystemContract& contract, const std::string& code);
  std::vector<Value> argumentsOf(const SystemContract& contract, std::span<const Type* const> parameters);
  void setUp(const SystemContract& contract);

  Engine& engine_;
  Ledger& ledger_;
  Network network_;
  Setting& setting_;
  std::set<std::string_view> beingSupplied_;
  std::map<std::string_view, Code> codes_;            // By contract.
  std::map<std::string_view, std::string> problems_;  // By contract.
  std::map<std::string, SourceUnit, std::less<>> ownUnits_;
};

}  // namespace cvm
