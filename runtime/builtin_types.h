// The named types that the language itself declares. Their members are rows of the built-in catalog.
#pragma once

#include <memory>
#include <string_view>

#include "runtime/type_table.h"

namespace cvm {

struct BuiltinDeclaration {
  const Type* type = nullptr;
  std::unique_ptr<Layout> layout;  // What the type's `Nominal::layout` points at.
};

/// Declares the built-in type with this identifier, if there is one. Only `TypeTable::find` calls this.
BuiltinDeclaration declareBuiltinType(TypeTable& types, std::string_view id);

}  // namespace cvm
