// The name of a deployed contract, which opens the identifier of each of its types.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "runtime/number/format.h"

namespace cvm {

struct DeployedName {
  uint64_t address;
  std::string_view contract;

  /// Of "A.0000000000000001.Token", or of a type in it such as "A.0000000000000001.Token.Vault".
  static std::optional<DeployedName> parse(std::string_view id) {
    constexpr size_t kDigits = 16;
    constexpr size_t kNameStart = 2 + kDigits + 1;
    if (!id.starts_with("A.") || id.size() <= kNameStart || id[kNameStart - 1] != '.') return std::nullopt;
    const std::optional<uint64_t> address = addressFromString("0x" + std::string(id.substr(2, kDigits)));
    if (!address) return std::nullopt;
    id.remove_prefix(kNameStart);
    return DeployedName{*address, id.substr(0, id.find('.'))};
  }

  std::string location() const { return "A." + addressToString(address).substr(2); }
  std::string id() const { return location() + "." + std::string(contract); }
};

}  // namespace cvm
