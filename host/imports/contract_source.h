// Where a dependency comes from, as flow.json writes it: "mainnet://f233dcee88fe0abe.FungibleToken".
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace cvm {

struct SystemContract;

/// Addresses by the name of their network.
using Aliases = std::map<std::string, uint64_t, std::less<>>;

struct ContractSource {
  std::string network;
  uint64_t address = 0;
  std::string contract;  // Always an identifier, so it is safe in a path.

  static std::optional<ContractSource> parse(std::string_view text);
  std::string spelled() const;

  /// Where it is installed, from the project's folder.
  std::string path() const;
  /// The system contract that it is, or null.
  const SystemContract* system() const;
  /// The aliases of a dependency on it that lists these.
  Aliases completed(Aliases listed) const;

  bool operator==(const ContractSource&) const = default;
};

/// Reads an address as Flow's tools do: `0x` may be left out, it ends before the first byte that is not
/// hexadecimal, and of more than eight bytes the last count. Zero is no address.
std::optional<uint64_t> parseProjectAddress(std::string_view text);

/// Sixteen digits, without `0x`.
std::string projectAddressText(uint64_t address);

/// Whether a contract may have this name.
bool isContractName(std::string_view text);

}  // namespace cvm
