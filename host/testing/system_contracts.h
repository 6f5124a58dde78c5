// Deploys Flow's system contracts on the test chain as they come to be needed, and does for them what the
// network would: it opens FLOW vaults, and gives the scheduler and the beacon their turn in each block.
//
// Whether one is deployed is always read from the ledger, since going back to an earlier block undoes it.
#pragma once

#include <set>

#include "host/testing/contract_directory.h"
#include "host/testing/embedded.h"
#include "host/testing/system_table.h"

namespace cvm {

class Engine;
class Ledger;
class Value;

class SystemContracts {
 public:
  /// Accounts up to this one exist from the start.
  static constexpr uint64_t kLastReadyAccount = 0x19;

  SystemContracts(Engine& engine, ContractDirectory& directory);

  /// Deploys the contract if it is one of them and has a source that works; otherwise `explainAbsence` can
  /// tell why not. Inside a run it becomes part of that run.
  void supply(const DeployedName& name);
  /// Whether that is going on. The events of it are not the test's business.
  bool isSupplying() const { return !beingSupplied_.empty(); }
  /// Code can reach FLOW vaults through `FungibleToken` alone, so `FlowToken` follows it if it can.
  void supplyCompanions();

  bool isDeployed(std::string_view name);
  /// Whether this is the code of a system contract, rather than a project's update of it.
  bool wasSupplied(const DeployedName& name, std::string_view code) const;
  /// Why a contract of any kind cannot be imported.
  std::string explainAbsence(const DeployedName& name) const;

  // These only inside a run.
  void accountCreated(uint64_t address);
  uint64_t balanceOf(uint64_t address);
  Value call(Embedded program, std::string_view function, std::initializer_list<Value> arguments = {});

 private:
  void install(const SystemContract& contract, const std::string& code);
  void openVaults();

  Engine& engine_;
  Ledger& ledger_;
  ContractDirectory& directory_;
  std::set<std::string_view> beingSupplied_;
  std::map<std::string, std::string, std::less<>> codes_;     // By identifier.
  std::map<std::string, std::string, std::less<>> problems_;  // By identifier.
};

}  // namespace cvm
