// Finds the member that a name stands for on a type: declared, inherited or built in.
#pragma once

#include "compiler/check/universe.h"

namespace cvm::checking {

/// Null if there is none. Call it only once all types in scope have their members.
const Member* findMember(Universe& universe, const Type* receiver, std::string_view name);

/// A member of a built-in type's name, such as `String.join`, or null.
const Member* findStaticMember(Universe& universe, const Type* named, std::string_view name);

/// Whether this is `filter` or `map` on a reference, whose function gets references to the elements.
bool lendsElements(const Type* receiver, const Builtin& row);

void considerMembers(const Universe& universe, const Type* receiver, NameCandidates& names);

/// The enum whose name, as a value, has this type; or null.
const CompositeInfo* enumNamedBy(const Universe& universe, const Type* type);

}  // namespace cvm::checking
