// Capability controllers. A controller is a built-in composite that lives in its account under its id, and
// programs hold its root reference; it is deleted once it is in no account.
#pragma once

#include "stdlib/account/account_values.h"

namespace cvm {

/// Of either kind, or null.
Reference* findController(AccountRecords& records, uint64_t address, uint64_t id);

/// A reference type.
const Type* borrowTypeOf(Runtime& runtime, const Composite& controller);
/// A storage path, or nil for the controller of an account capability.
Value targetOf(Runtime& runtime, const Composite& controller);

/// The path that a capability's controller names now. Nothing if it has none, or that is for an account.
std::optional<Value> storagePathBehind(Runtime& runtime, AccountRecords& records, const Record& capability);

}  // namespace cvm
