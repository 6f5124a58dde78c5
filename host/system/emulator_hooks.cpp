#include "host/system/emulator_hooks.h"

#include "host/imports/system_cache.h"
#include "host/ledger/ledger.h"
#include "host/system/system_contracts.h"

namespace cvm {
namespace {

class EmulatorHooks final : public LedgerHooks, private SystemContracts::Setting {
 public:
  EmulatorHooks(Engine& engine, Ledger& ledger)
      : engine_(engine), ledger_(ledger), system_(engine, ledger, Network::Emulator, *this) {}

  Program* foreseeContract(const DeployedName& name) override {
    return isWithheld(name) ? nullptr : system_.check(name);
  }

  void supplyContract(uint64_t address, std::string_view name) override {
    const DeployedName wanted{address, name};
    if (!ledger_.isRunning() || isWithheld(wanted) || findSystemContract(name) == nullptr) return;
    system_.supply(wanted);
    if (!system_.isSupplying() && !withholdsCoreContract()) system_.supplyCompanions();
  }

  void willDeploy(const DeployedName& name) override { withheld_ = name.id(); }
  bool isSupplying() const override { return system_.isSupplying(); }

  void accountSigns(uint64_t address) override {
    signers_.insert(address);
    if (managesFlow()) system_.supplyVault(address);
  }
  void accountCreated(uint64_t address, uint64_t /*payer*/) override { accountSigns(address); }
  // The answer must not depend on whether anything has needed FlowToken yet.
  uint64_t balanceOf(uint64_t address) override {
    const bool awaitsFlow = !system_.isDeployed("FlowToken") && !findSource("FlowToken").empty();
    return awaitsFlow || managesFlow() ? system_.balanceOf(address) : 0;
  }

 private:
  bool isWithheld(const DeployedName& name) const { return withheld_ == name.id(); }

  /// FlowToken may then be unable to import what it needs.
  bool withholdsCoreContract() const {
    const std::optional<DeployedName> name = DeployedName::parse(withheld_);
    const SystemContract* system = name ? findSystemContract(name->contract) : nullptr;
    return system != nullptr && system->rank == SystemContract::Rank::Core &&
           system->account.on(Network::Emulator) == name->address;
  }

  /// False for a ledger without FlowToken, or with one that its user deployed and so looks after.
  bool managesFlow() {
    return ledger_.records().contains({kService.on(Network::Emulator), Domain::Storage, "flowTokenMinter"}) &&
           system_.isDeployed("FlowToken");
  }

  std::string findSource(std::string_view name) override {
    return findSystemSource(name, engine_.options().environment);
  }

  // Every address is an account here, so these are the ones that anything is known of.
  std::vector<uint64_t> existingAccounts() override {
    std::set<uint64_t> accounts = signers_;
    for (const uint64_t address : ledger_.store().addresses()) accounts.insert(address);
    for (const SystemContract& contract : systemContracts())
      accounts.insert(contract.account.on(Network::Emulator));
    if (const FlowProject* project = ledger_.imports().projects().nearest({})) {
      for (const auto& [name, account] : project->accounts) accounts.insert(account.address.value_or(0));
    }
    accounts.erase(0);
    return {accounts.begin(), accounts.end()};
  }

  Engine& engine_;
  Ledger& ledger_;
  SystemContracts system_;
  std::string withheld_;        // The identifier of the contract that the user deployed last.
  std::set<uint64_t> signers_;  // They may have no records yet.
};

}  // namespace

std::unique_ptr<LedgerHooks> makeEmulatorHooks(Engine& engine, Ledger& ledger) {
  return std::make_unique<EmulatorHooks>(engine, ledger);
}

}  // namespace cvm
