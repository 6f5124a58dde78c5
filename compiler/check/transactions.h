// A transaction is checked as a composite with fields, whose `prepare` is the initializer.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

void checkTransaction(Unit& unit, TransactionDecl& declaration);

}  // namespace cvm::checking
