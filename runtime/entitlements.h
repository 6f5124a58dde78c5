// How a run-time type loses entitlements when its value is seen through a supertype, so that no cast can
// win back what a conversion gave up. The shape of the type stays: `[auth(E) &R]` as `AnyStruct` is `[&R]`.
#pragma once

#include "runtime/runtime.h"

namespace cvm {

/// `actual`, with the entitlements that `view` has in the same places. `AnyStruct` has none anywhere.
const Type* restrictType(TypeTable& types, const Type* actual, const Type* view);

/// Whether a reference type anywhere in `type` is authorised.
bool mentionsEntitlements(const Type* type);

/// Whether a value of static type `from` may have entitlements in its run-time type, as `[auth(E) &R]` and
/// `Capability<auth(E) &R>` do, that it must lose when it is converted to its supertype `to`.
bool losesEntitlements(const Type* from, const Type* to);

/// The word in any form, with no more entitlements in its run-time type than `to` has in the same places.
Value restrictEntitlements(Runtime& runtime, Word any, const Type* to);

}  // namespace cvm
