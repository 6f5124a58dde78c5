// Adding, updating and removing contracts, and giving each its one value.
//
// A contract that is compiled into its importer has no account of its own. All of those live in account
// zero, where each is initialised when it is first used.
#pragma once

#include <set>

#include "host/ledger/deployed_programs.h"

namespace cvm {

class Contracts final : public AccountContracts {
 public:
  Contracts(Engine& engine, WorkingSet& records, DeployedPrograms& programs)
      : engine_(engine), records_(records), programs_(programs) {}

  /// The root reference to the value of a contract type.
  Value load(const Type* contract);
  /// Drops the values of the contracts that the run removed, which could be used until now.
  void finishRemovals();
  void endRun() noexcept;

  std::string codeOf(uint64_t address, std::string_view name) override;
  Value borrow(uint64_t address, std::string_view name) override;
  std::vector<const Type*> publicTypes(uint64_t address, std::string_view name) override;
  void add(uint64_t address, std::string_view name, std::string_view code,
           const Arguments& arguments) override;
  void update(uint64_t address, std::string_view name, std::string_view code) override;
  void remove(uint64_t address, std::string_view name) override;

 private:
  /// Aborts unless the code is free of errors and declares just the contract or interface of this name.
  Program& checkForDeployment(const DeployedName& name, std::string_view code);
  void requireNoCycle(const Program& replacement) const;
  Value initialize(uint64_t address, const Type* contract, std::span<const Value> arguments);
  void announce(std::string_view event, const DeployedName& name, std::string_view code);

  Engine& engine_;
  WorkingSet& records_;
  DeployedPrograms& programs_;
  std::set<std::string> added_;                    // In this run, or being added.
  std::map<std::string, const Program*> updated_;  // The new code of those updated in this run.
  std::vector<OwnedKey> removed_;
};

}  // namespace cvm
