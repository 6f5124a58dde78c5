// Which composites may cross the boundary of a program. The declared types of the fields decide, whatever
// the fields hold, so a struct with a nil `Block?` cannot be exported.
#pragma once

#include "runtime/type.h"

namespace cvm {

bool isExportableComposite(const Type* composite);
bool isImportableComposite(const Type* composite);

/// Whether JSON-Cadence names this built-in type by a kind of its own, rather than listing its fields.
bool isOpaqueBuiltin(const Type* type);

/// `Account`, or a part of it such as `Account.Storage`.
bool isOfAccount(const Type* type);

}  // namespace cvm
