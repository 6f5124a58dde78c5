// Events: what they may carry, who may emit them, and the one that `destroy` emits.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

void checkEmit(Unit& unit, EmitStmt& statement);

/// Checks an event's parameters. The current composite is the one that the event is nested in, if any.
void checkEvent(Unit& unit, CompositeInfo& event, FunctionNode& signature);

/// Lists the `ResourceDestroyed` events of a composite's interfaces, and then its own.
void collectDestroyEvents(const Unit& unit, CompositeInfo& composite);

}  // namespace cvm::checking
