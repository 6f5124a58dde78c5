// Which access modifiers a declaration may have, and who may then read and write it.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// Resolves and checks the modifier of a declaration at the current place. `type` is that of a variable,
/// field or function, and null for the declaration of a type.
Access declareAccess(Unit& unit, const Decl& declaration, const Type* type);

/// Reports a member that this place may not use on a value of type `holder`.
void checkReadable(Unit& unit, const MemberExpr& expr, const Type* holder);
void checkWritable(Unit& unit, const MemberExpr& expr);
/// Reports the name of a composite whose initializer this place may not call.
void checkConstructible(Unit& unit, const IdentifierExpr& name);

/// Whether the two allow the same, counting a missing modifier as `access(all)`.
bool isSameAccess(const Access& a, const Access& b);
/// "access(self)", "access(A | B)".
std::string describeAccess(const Access& access);

}  // namespace cvm::checking
