#include "host/imports/contract_source.h"

#include <algorithm>

#include "host/imports/system_table.h"
#include "runtime/text/hex.h"

namespace cvm {

std::optional<uint64_t> parseProjectAddress(std::string_view text) {
  if (text.starts_with("0x")) text.remove_prefix(2);
  const std::string digits = std::string(text.size() % 2, '0').append(text);
  uint64_t address = 0;
  for (size_t at = 0; at < digits.size(); at += 2) {
    const uint8_t high = hexValue(digits[at]);
    const uint8_t low = hexValue(digits[at + 1]);
    if (high == kNotHex || low == kNotHex) break;
    address = address << 8 | uint64_t{high} << 4 | low;
  }
  return address != 0 ? std::optional(address) : std::nullopt;
}

std::string projectAddressText(uint64_t address) { return hexText(address, 2 * sizeof(address)); }

bool isContractName(std::string_view text) {
  const auto isDigit = [](char each) { return each >= '0' && each <= '9'; };
  const auto belongs = [&](char each) {
    return isDigit(each) || each == '_' || (each >= 'a' && each <= 'z') || (each >= 'A' && each <= 'Z');
  };
  return !text.empty() && !isDigit(text.front()) && std::ranges::all_of(text, belongs);
}

std::optional<ContractSource> ContractSource::parse(std::string_view text) {
  constexpr std::string_view kSeparator = "://";
  const size_t separator = text.find(kSeparator);
  const size_t dot = text.find('.', separator);
  if (dot == std::string_view::npos) return std::nullopt;
  const size_t addressStart = separator + kSeparator.size();
  const std::optional<uint64_t> address = parseProjectAddress(text.substr(addressStart, dot - addressStart));
  const std::string_view contract = text.substr(dot + 1);
  if (!address || !isContractName(contract)) return std::nullopt;
  return ContractSource{std::string(text.substr(0, separator)), *address, std::string(contract)};
}

std::string ContractSource::spelled() const {
  return network + "://" + projectAddressText(address) + "." + contract;
}

std::string ContractSource::path() const {
  return "imports/" + projectAddressText(address) + "/" + contract + ".cdc";
}

const SystemContract* ContractSource::system() const {
  const SystemContract* namesake = findSystemContract(contract);
  if (namesake == nullptr) return nullptr;
  const auto isThere = [&](Network live) {
    return nameOf(live) == network && namesake->account.on(live) == address;
  };
  return std::ranges::any_of(kLiveNetworks, isThere) ? namesake : nullptr;
}

Aliases ContractSource::completed(Aliases listed) const {
  if (const SystemContract* known = system(); known != nullptr && known->rank == SystemContract::Rank::Core) {
    for (const Network live : kLiveNetworks) listed[std::string(nameOf(live))] = known->account.on(live);
  }
  if (listed.empty()) listed[network] = address;
  return listed;
}

}  // namespace cvm
