// An account as it is exported: with every field that a program could read from it.
#pragma once

#include "runtime/json/json_cadence.h"

namespace cvm {

class Machine;

/// The fields of an `Account`, or of a part of one, as they are now.
std::vector<NamedValue> accountFieldsOf(Machine& machine, const Composite& account);

}  // namespace cvm
