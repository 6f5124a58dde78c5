// Whole functions.
#pragma once

#include "compiler/lower/context.h"

namespace cvm::lowering {

void lowerFunction(Context& cx, const FunctionNode& function);
void lowerMethod(Context& cx, const Implementation& method);
void fallOffEnd(Context& cx);
void returnValue(Context& cx, Register value);
void lowerDestroyEvents(Context& cx);
void lowerGlobalInitializer(Context& cx, const VariableDecl& declaration);
void lowerTransaction(Context& cx, const TransactionDecl& transaction);
/// The function that check/question.h makes of an expression.
void lowerQuestion(Context& cx, const FunctionNode& function);
void lowerInteractive(Context& cx);

}  // namespace cvm::lowering
