// All that an account holds, as text: what `cvm state` shows.
#pragma once

#include "host/engine.h"

namespace cvm {

struct AccountListing {
  struct Item {
    std::string name;   // A contract's name, a path, a capability's id or a key's index.
    std::string value;  // In the engine's ValueFormat. Empty for a contract interface, and after an error.
    std::string error;  // Why the value cannot be shown.
  };
  struct Section {
    std::string_view title;
    std::vector<Item> items;
  };

  uint64_t address;
  std::vector<Section> sections;  // Always the same ones, empty or not.

  bool isEmpty() const;
};

/// Reads the account in a script of its own. Throws Abort if that is interrupted.
AccountListing listAccount(Engine& engine, uint64_t address);

}  // namespace cvm
