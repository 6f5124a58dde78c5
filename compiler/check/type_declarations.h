// The first pass over a program: it creates every named type and settles how they relate, so that later
// passes can use any of them wherever it is declared.
#pragma once

#include "compiler/check/unit.h"

namespace cvm::checking {

void declareTypes(Unit& unit);

/// Creates the type of a composite, interface or transaction that is declared at the current place.
CompositeInfo& makeComposite(Unit& unit, TypeKind kind, CompositeKind compositeKind, std::string_view name);

/// False for a concrete composite that an interface may not hold, an error that says all there is to say.
bool isChecked(const CompositeInfo& info);

/// While this lives, checking is inside a composite, and what is nested in it needs no qualified name.
class CompositeScope {
 public:
  CompositeScope(Unit& unit, const CompositeInfo& info);

 private:
  TypeScope types_;
  ValueScope values_;
  Override<const CompositeInfo*> composite_;
};

}  // namespace cvm::checking
