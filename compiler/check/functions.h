// Functions are checked in two steps: first the signature, so that others can call it, and then the body.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// Sets the function's type and makes the symbols of its parameters.
CallShape* declareSignature(Unit& unit, FunctionNode& function);

/// Declares a global or local function in the current scope.
void declareFunction(Unit& unit, FunctionDecl& declaration);

/// Brings the parameters into the current scope.
void declareParameters(Unit& unit, const FunctionNode& function);

/// Gives a member function its `self`, and in an attachment its `base`, both holding `authorization`.
void makeReceiver(Unit& unit, FunctionNode& function, Authorization authorization);
/// Brings those two into the current scope.
void declareReceiver(Unit& unit, const FunctionNode& function);

void checkFunctionBody(Unit& unit, FunctionNode& function);
const Type* checkFunctionExpression(Unit& unit, FunctionNode& function);

void checkPreconditions(Unit& unit, FunctionNode& function);
/// `valuesOnEntry` is how many bindings there were before the body declared any.
void checkPostconditions(Unit& unit, FunctionNode& function, uint32_t valuesOnEntry);

}  // namespace cvm::checking
