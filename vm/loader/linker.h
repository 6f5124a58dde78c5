// Brings a module into a machine: verifies it, and finds what it names in other modules and in the catalog.
#pragma once

#include "vm/machine.h"
#include "vm/machine_state.h"

namespace cvm {

/// Throws LoadError.
Instance& linkModule(MachineState& vm, std::shared_ptr<const Module> module, VerifiedModules* verified);

/// A constant in the form of its own type. The instance keeps it alive.
Word constantOf(MachineState& vm, Instance& instance, uint32_t index);

}  // namespace cvm
