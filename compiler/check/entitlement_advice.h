// What to tell a programmer whose reference lacks an entitlement.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

/// Adds help on how the checked expression `reference` could come to permit `required`.
void adviseOnEntitlements(Unit& unit, DiagnosticBuilder& builder, const Expr& reference,
                          Authorization required);

}  // namespace cvm::checking
