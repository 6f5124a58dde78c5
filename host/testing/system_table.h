// The contracts that Flow's test chain starts with: where each is, and how it is deployed.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace cvm {

struct SystemContract {
  std::string_view name;
  uint64_t address = 1;
  /// Literals for the initialiser's parameters, other than those that take the service account.
  std::span<const std::string_view> arguments = {};
  /// The storage path of a resource that the service account takes over from the contract's.
  std::string_view administrator = {};
};

const SystemContract* findSystemContract(std::string_view name);

}  // namespace cvm
