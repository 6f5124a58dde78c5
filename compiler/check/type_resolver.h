// Turns written types and access modifiers into their meaning. What is wrong is reported, and gives
// `Invalid`.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// Any named type, also one that is not a type of values.
const Type* resolveNamedType(Unit& unit, const NamedTypeNode& node);
const Type* resolvePath(Unit& unit, std::span<const Identifier> path);

/// The type of a value, whose `@` must fit it.
const Type* resolveAnnotation(Unit& unit, const TypeAnnotation& annotation);

Access resolveAccess(Unit& unit, const AccessModifier& modifier);

/// Reports a type argument that is outside `bound`, which may be null.
void checkTypeBound(Unit& unit, const Type* argument, const Type* bound, SourceRange range);
void checkKeyType(Unit& unit, const Type* key, SourceRange range);

}  // namespace cvm::checking
