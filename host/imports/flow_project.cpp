#include "host/imports/flow_project.h"

#include "host/support/files.h"
#include "host/support/joined.h"

namespace cvm {

const FlowProject::Contract* FlowProject::find(std::string_view name) const {
  const auto found = contracts.find(name);
  return found == contracts.end() ? nullptr : &found->second;
}

std::optional<uint64_t> FlowProject::aliasOf(const Contract& contract, std::string_view network) const {
  auto alias = contract.aliases.find(network);
  if (const auto fork = forks.find(network); alias == contract.aliases.end() && fork != forks.end())
    alias = contract.aliases.find(fork->second);
  return alias != contract.aliases.end() ? std::optional(alias->second) : std::nullopt;
}

std::optional<uint64_t> FlowProject::targetOf(const Contract& contract, std::string_view network) const {
  for (const Deployment& deployment : deployments) {
    if (deployment.network != network || deployment.contract != contract.name) continue;
    const auto account = accounts.find(deployment.account);
    if (account != accounts.end()) return account->second.address;
  }
  return std::nullopt;
}

uint64_t FlowProject::addressOfAccount(std::string_view name) const {
  const auto found = accounts.find(name);
  if (found == accounts.end()) throw FileError(describeMissingAccount(name));
  const Account& account = found->second;
  if (!account.address)
    throw FileError("the account \"" + found->first + "\" of " + path +
                    " has no address: " + account.problem);
  return *account.address;
}

std::string FlowProject::describeMissingAccount(std::string_view name) const {
  const std::string others = joined(accounts, ", ", [](const auto& account) { return account.first; });
  return path + " has no account \"" + std::string(name) + "\"" + (others.empty() ? "" : ", only " + others);
}

}  // namespace cvm
