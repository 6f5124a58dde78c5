// Arithmetic on sets of entitlements. Every set returned here is interned in the table, and lives as long.
#pragma once

#include <optional>

#include "runtime/type.h"

namespace cvm {
class TypeTable;
}

namespace cvm::checking {

struct Universe;

Authorization makeAuthorization(TypeTable& table, std::vector<const Type*> entitlements, bool isDisjunction);
bool isSameAuthorization(Authorization a, Authorization b);
/// "A, B" or "A | B".
std::string describeAuthorization(Authorization authorization);

/// The most that the holder of either set can be trusted with.
Authorization impliedByBoth(TypeTable& table, Authorization a, Authorization b);

/// What a mapping gives for `input`; nothing if that would be a choice between several sets.
std::optional<Authorization> applyMapping(TypeTable& table, const Type* mapping, Authorization input);

/// What the owner of a value may do: every entitlement that the members of its type ask for.
Authorization supportedEntitlements(Universe& universe, const Type* type);

/// Whether a field or element of type `part` is seen as a reference when its container is one.
bool isReachedByReference(const Type* part);

/// The type of such a part, seen through a reference that holds `outer`. A new reference gets `granted`;
/// those that the part holds already keep no more than `outer`.
const Type* seenThroughReference(TypeTable& table, const Type* part, Authorization outer,
                                 Authorization granted = {});

}  // namespace cvm::checking
