// What a flow.json says about contracts: where their sources are, and their addresses on each network.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

namespace cvm {

struct FlowProject {
  struct Contract {
    std::string source;  // A path that includes the project's folder; empty if it names none.
    /// By network, from `aliases` and `deployments`.
    std::map<std::string, uint64_t, std::less<>> addresses;
  };

  /// Throws FileError, naming the place, if the file cannot be read or is not of this form.
  static FlowProject read(const std::string& path);

  /// Of `contracts` or `dependencies`, or null.
  const Contract* find(std::string_view name) const {
    const auto found = contracts.find(name);
    return found == contracts.end() ? nullptr : &found->second;
  }

  std::map<std::string, Contract, std::less<>> contracts;
};

}  // namespace cvm
