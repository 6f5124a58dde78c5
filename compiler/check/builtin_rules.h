// The rules of built-ins that their declarations cannot express.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// Reports a member that the receiver's elements rule out. `holder` is the receiver's type.
void checkBuiltinMember(Unit& unit, const Member& member, const Type* holder, SourceRange receiver);

/// Reports arguments or type arguments that fit the signature, but not the built-in. `owner` may be null.
void checkBuiltinCall(Unit& unit, const CallExpr& call, const Builtin& row, const Type* owner);

}  // namespace cvm::checking
