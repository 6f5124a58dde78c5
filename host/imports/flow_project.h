// What a flow.json says: contracts and their addresses, dependencies, accounts and deployments.
//
// It means what it does to the Flow CLI. But a part that is not used need not be usable, so a private key
// is never looked at, and an account whose address is in an unset variable is an error only where it is
// named.
#pragma once

#include <span>
#include <vector>

#include "host/imports/contract_source.h"

namespace cvm {

inline constexpr std::string_view kProjectFileName = "flow.json";

struct FlowProject {
  template <class T>
  using ByName = std::map<std::string, T, std::less<>>;

  struct Contract {
    std::string name;
    std::string source;     // A path that includes the project's folder; empty if it names none.
    std::string canonical;  // The name that the source declares, if the entry has another.
    Aliases aliases;
    std::optional<ContractSource> origin;  // Of a dependency.

    const std::string& declaredName() const { return canonical.empty() ? name : canonical; }
  };
  struct Dependency {
    ContractSource source;
    std::string hash;          // Empty if any text will do.
    uint64_t blockHeight = 0;  // Zero for the latest.
  };
  struct Account {
    std::optional<uint64_t> address;
    std::string problem;  // Why it has none.
  };
  struct Deployment {
    std::string network;
    std::string account;
    std::string contract;
    std::string arguments;  // An array of JSON-Cadence values.
  };

  /// Entries of a later file replace those of an earlier one. Throws FileError, naming the place, if a file
  /// cannot be read or is not of this form.
  static FlowProject read(std::span<const std::string> paths);
  static FlowProject read(const std::string& path) { return read({&path, 1}); }
  /// The same for a file that has been read.
  static FlowProject parse(const std::string& path, std::string content);

  /// Of `contracts` or `dependencies`, or null.
  const Contract* find(std::string_view name) const;
  /// On a network, or else on the one that it forks.
  std::optional<uint64_t> aliasOf(const Contract& contract, std::string_view network) const;
  /// The account to which `deployments` sends it, if that has an address.
  std::optional<uint64_t> targetOf(const Contract& contract, std::string_view network) const;
  /// Throws FileError if there is no such account, or it has no address.
  uint64_t addressOfAccount(std::string_view name) const;
  std::string describeMissingAccount(std::string_view name) const;

  std::string path;  // Of the first file; empty if there is none.
  ByName<Contract> contracts;
  ByName<Dependency> dependencies;
  ByName<Account> accounts;
  ByName<std::string> forks;
  std::vector<Deployment> deployments;
};

}  // namespace cvm
