// How a run-time type loses entitlements when its value is seen through a supertype, so that no cast can
// win back what a conversion gave up. The shape of the type stays: `[auth(E) &R]` as `AnyStruct` is `[&R]`.
#pragma once

#include "runtime/type_table.h"

namespace cvm {

/// `actual`, with the entitlements that `view` has in the same places. `AnyStruct` has none anywhere.
const Type* restrictType(TypeTable& types, const Type* actual, const Type* view);

/// Whether a reference type anywhere in `type` is authorised.
bool mentionsEntitlements(const Type* type);

}  // namespace cvm
