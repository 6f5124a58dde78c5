// The contracts that a Flow chain starts with: where each is, and how it is deployed.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace cvm {

/// The chains on which system contracts have fixed addresses. `Testing` is that of `flow test`.
enum class Network : uint8_t { Testing, Emulator, Testnet, Mainnet };

/// As flow.json calls them.
inline constexpr std::array<std::string_view, 4> kNetworkNames = {"testing", "emulator", "testnet",
                                                                  "mainnet"};

constexpr std::string_view nameOf(Network network) { return kNetworkNames[static_cast<size_t>(network)]; }

/// The networks from which contracts can be downloaded.
inline constexpr std::array kLiveNetworks = {Network::Emulator, Network::Mainnet, Network::Testnet};

/// The addresses that one role, such as that of the service account, has on each network.
struct SystemAccount {
  std::array<uint64_t, kNetworkNames.size()> addresses;

  constexpr uint64_t on(Network network) const { return addresses[static_cast<size_t>(network)]; }
};

inline constexpr SystemAccount kService{{1, 0xf8d6e0586b0a20c7, 0x8c5303eaa26202d6, 0xe467b9dd11fa00df}};

struct SystemContract {
  enum class Rank : uint8_t {
    Core,    // The Flow CLI knows its addresses, so a dependency on it needs no aliases.
    Common,  // On every chain, but unknown to the Flow CLI.
    Sample,  // Only `flow test` starts with it, so a project's own contract of that name comes first.
    Absent,  // It has an address in tests, but no chain starts with it, and it is not downloaded.
  };

  std::string_view name;
  SystemAccount account;
  Rank rank = Rank::Common;
  /// Literals for the initialiser's parameters, other than those that take the service account or its
  /// address.
  std::span<const std::string_view> arguments = {};
  /// The storage path of a resource that the service account takes over from the contract's.
  std::string_view administrator = {};
};

std::span<const SystemContract> systemContracts();
const SystemContract* findSystemContract(std::string_view name);

}  // namespace cvm
